/** A React for the server only, small enough to be quick in an interpreter. It returns a tree, never HTML. */
import type { GuestInput } from '../../protocol/call.js'
import type { WireTree } from '../../protocol/tree.js'
import { jsx } from './element.js'
import { idPrefix } from './id-prefix.js'
import { complete, walkFrom } from './tasks.js'
import { walk } from './walk.js'
import { warnings } from './warnings.js'

export { reactModules } from './modules.js'
export { pluginComponents } from './plugin-components.js'

/** The state of a render is in this folder's modules, so only one may run at a time. */
export async function renderTree(
  component: unknown,
  props: object,
  { refusal }: Pick<GuestInput, 'refusal'>,
): Promise<WireTree> {
  const scope = { provided: null, idPrefix: idPrefix(0), refusal, island: null, recover: null }
  const root = await complete(() => walkFrom(scope, '', () => walk(jsx(component, props))))
  return { root, warnings: [...warnings] }
}
