export { currentTenant, emit, runChain, runRules } from './calls.js'
export { extensible } from './rendering/extensible.js'
export { Slot } from './rendering/slot.js'
export { slotProps } from './rendering/slot-props.js'
