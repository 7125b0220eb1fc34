/** A page's response can be kept only if every part of it that Next did not prerender is the same for all visitors. */
import type { OpenRequest, PagePart } from '../../server/open-requests.js'

/** A kept page is found by these, so a render may depend on them. */
const IN_THE_KEY = new Set(['method', 'path', 'params', 'search'])

/** Notes a part of the page. It counts as personal, unless its `reuse` is set later and shows otherwise. */
export function addPart(open: OpenRequest): PagePart {
  const part = {}
  open.parts?.push(part)
  return part
}

export function isSameForAll(part: PagePart): part is Required<PagePart> {
  const took = part.reuse?.took
  return took !== undefined && !took.user && took.request.every((name) => IN_THE_KEY.has(name))
}
