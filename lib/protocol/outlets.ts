/**
 * An outlet is where a client component shows `<Original />` or a host component that server code has passed to it. The
 * client component is in a React root of the plugin's and these are in the host's, so neither root can hold the other.
 */

export const OUTLET_TAG = 'standin-outlet'
export const OUTLET_MARK = 'data-standin-outlet'

export function outletHtml(index: number): string {
  return `<${OUTLET_TAG} ${OUTLET_MARK}="${index}" style="display:contents"></${OUTLET_TAG}>`
}
