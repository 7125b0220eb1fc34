import { createElement, Fragment, type ReactNode } from 'react'
import { OUTLET_MARK, OUTLET_TAG } from '../protocol/outlets.js'

/** The tag of the empty elements that `withOutlets` leaves in the server's HTML. The browser removes them. */
export const SEAM_TAG = 'standin-seam'

/** An outlet's start tag, in HTML that the host wrote. */
const START = new RegExp(`<${OUTLET_TAG} ${OUTLET_MARK}="(\\d+)"[^>]*>`, 'g')

/**
 * For the server's renderer: an island's HTML with each outlet filled. The HTML on either side of an outlet is not
 * balanced, and React takes HTML only as the content of an element. So that element is closed before the HTML begins,
 * and the end tag that React adds after it is a stray one, which parsers ignore.
 */
export function withOutlets(html: string, outlets: ReactNode[]): ReactNode {
  const piece = (start: number, end?: number): ReactNode =>
    createElement(SEAM_TAG, {
      hidden: true,
      dangerouslySetInnerHTML: { __html: `</${SEAM_TAG}>${html.slice(start, end)}` },
    })
  const nodes: ReactNode[] = []
  let done = 0
  for (const { 0: tag, 1: index, index: start } of html.matchAll(START)) {
    nodes.push(piece(done, start + tag.length), outlets[Number(index)])
    done = start + tag.length
  }
  return createElement(Fragment, null, ...nodes, piece(done))
}
