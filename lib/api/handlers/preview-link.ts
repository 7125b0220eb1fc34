import type { SiteDescription } from '../../points/description.js'
import type { PreviewToken } from '../../previews/token.js'

/** The sample path of the first of these points that is a page. Slots and rules have no page of their own. */
export function pathFor({ points }: SiteDescription, ids: string[]): string {
  return ids.map((id) => points.find((point) => point.id === id.toLowerCase())?.samplePath).find(Boolean) ?? '/'
}

export function previewLink(
  site: string,
  path: string,
  { token, expiresAt }: PreviewToken,
): PreviewToken & { url: string; liveUrl: string } {
  const url = new URL(site + path)
  const liveUrl = new URL(url)
  url.searchParams.set('standin-preview', token)
  liveUrl.searchParams.set('standin-preview', 'off')
  return { url: url.href, liveUrl: liveUrl.href, token, expiresAt }
}
