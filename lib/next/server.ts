/** `standin/next/server`, which the files written by `standin init` and `standin sync` import. */
export { handle } from './handle.js'
export { overrideRoute } from './rendering/override-route.js'
