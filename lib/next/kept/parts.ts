/** A page's response can be kept only if every part of it that Next did not prerender is the same for all visitors. */
import type { RouteParams } from '../../points/types.js'
import type { OpenRequest, PagePart } from '../../server/open-requests.js'
import { localeParam } from '../visit.js'

/** These inputs are part of a kept page's key, so a render may depend on them. */
const IN_THE_KEY = new Set(['method', 'path', 'params', 'search'])

/**
 * Notes a part of the page that the original does not have. The page is then not kept, unless the caller later
 * sets a `reuse` on it that shows it to be the same for all visitors.
 */
export function addPart(open: OpenRequest): PagePart {
  const part = {}
  open.parts?.push(part)
  return part
}

/** A render may read its `data`, because that comes from a prerendered page or from a `load` with `staticData`. */
export function isSameForAll(part: PagePart, params: RouteParams): part is Required<PagePart> {
  const took = part.reuse?.took
  const isInTheKey = (name: string): boolean =>
    IN_THE_KEY.has(name) || (name === 'locale' && localeParam(params) !== undefined)
  return took !== undefined && !took.user && took.request.every(isInTheKey)
}
