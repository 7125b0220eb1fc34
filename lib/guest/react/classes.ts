import type { Props, Untrusted } from './element.js'
import { originOf, tracing } from './origins.js'
import { readContext } from './scope.js'

/** The `setState` calls of the instance whose `componentWillMount` is running. No other call has an effect. */
let mounting: { instance: unknown; updates: unknown[] } | undefined

// These are functions, not classes, because code compiled for ES5 calls its base class without `new`.
export function Component(this: Untrusted, props: Props, context: unknown): void {
  this.props = props
  this.context = context
  this.refs = {}
}
Object.assign(Component.prototype, {
  isReactComponent: {},
  setState(update: unknown): void {
    if (mounting?.instance === this) mounting.updates.push(update)
  },
  forceUpdate(): void {},
})

export function PureComponent(this: Untrusted, props: Props, context: unknown): void {
  Component.call(this, props, context)
}
Object.setPrototypeOf(PureComponent.prototype, Component.prototype)
PureComponent.prototype.isPureReactComponent = true

function mergeState(instance: Untrusted, changes: object | null | undefined): void {
  if (changes != null) instance.state = { ...instance.state, ...changes }
}

function willMount(instance: Untrusted): void {
  const { state } = instance
  const updates: unknown[] = []
  mounting = { instance, updates }
  instance.componentWillMount?.()
  instance.UNSAFE_componentWillMount?.()
  mounting = undefined
  // Assigning to `this.state` overrides `setState`.
  if (instance.state !== state) return
  for (const update of updates) {
    mergeState(instance, typeof update === 'function' ? update.call(instance, instance.state, instance.props) : update)
  }
}

/**
 * Applies `defaultProps` and removes `ref`. It copies the fields without reading them, because reading the page's own
 * props would make the render depend on those inputs.
 */
function classProps({ defaultProps }: Untrusted, given: Props): Props {
  if (!defaultProps && !('ref' in given)) return given
  const { ref: _ref, ...fields } = Object.getOwnPropertyDescriptors(given)
  for (const name in defaultProps) {
    if (given[name] === undefined)
      fields[name] = { value: defaultProps[name], enumerable: true, writable: true, configurable: true }
  }
  return Object.defineProperties({}, fields)
}

export function renderClass(type: Untrusted, given: Props): unknown {
  if (tracing.isOn) tracing.running = originOf(given)
  const props = classProps(type, given)
  const context = type.contextType ? readContext(type.contextType) : {}
  const instance = new type(props, context)
  Object.assign(instance, { props, context, state: instance.state ?? null })
  const derive = type.getDerivedStateFromProps
  if (derive) mergeState(instance, derive(props, instance.state))
  else if (!instance.getSnapshotBeforeUpdate) willMount(instance)
  return instance.render()
}
