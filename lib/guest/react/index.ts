/** A React for the server only, small enough to be quick in an interpreter. It returns a tree, never HTML. */
import type { WireNode, WireTree } from '../../protocol/tree.js'
import { keepOnlyIslands } from '../client/exports.js'
import { findObstacle, forgetObstacles } from '../client/obstacles.js'
import { walkServerCode } from '../client/roots.js'
import { jsx } from './element.js'
import { withInsertedHtml } from './inserted-html.js'
import type { Scope } from './scope.js'
import { complete, walkFrom } from './tasks.js'
import { refused } from './walk.js'
import { warnings } from './warnings.js'

export { reactModules } from './modules.js'
export { pluginComponents } from './plugin-components.js'

interface Options extends Pick<Scope, 'refusal' | 'publicForms'> {
  /** Whether client components that cannot run in the browser are rendered on the server alone, and not refused. */
  mayStayOnServer?: boolean
}

/** The state of a render is in this folder's modules, so only one may run at a time. */
export async function renderTree(component: unknown, props: object, options: Options): Promise<WireTree> {
  const { refusal, publicForms } = options
  const scope = { provided: null, idPrefix: '', refusal, publicForms, island: null, recover: null }
  const render = (node: unknown): Promise<WireNode> => complete(() => walkFrom(scope, '', () => walkServerCode(node)))
  let root: WireNode = null
  try {
    root = await withInsertedHtml(await render(jsx(component, props)), render)
  } catch (error) {
    if (!findObstacle()) throw error
  }
  const obstacle = findObstacle()
  if (!obstacle) return { root, warnings: [...warnings] }
  if (!options.mayStayOnServer) return { root: refused('output-invalid', obstacle), warnings: [] }
  warnings.add(`Only islands are interactive on this page. ${obstacle}`)
  keepOnlyIslands()
  forgetObstacles()
  return renderTree(component, props, { refusal, publicForms })
}
