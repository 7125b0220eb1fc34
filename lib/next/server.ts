/** What the files that `standin init` and `standin sync` write import. */
export { handle } from './handle.js'
export { overrideRoute } from './rendering/override-route.js'
