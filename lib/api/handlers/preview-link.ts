import type { SiteDescription } from '../../points/description.js'
import { createPreview, type PreviewRequest } from '../../previews/create.js'
import type { PreviewToken } from '../../previews/token.js'
import type { Author } from '../../records/types.js'
import { getTenant } from '../../tenants/read.js'
import type { Services } from '../types.js'

/**
 * The sample path of the first of these points that is a page. Slots and rules have no page of their own, but
 * `product.aside` is most likely found on `product`.
 */
export function pathFor({ points }: SiteDescription, ids: string[]): string {
  const likely = [...ids, ...ids.map((id) => id.replace(/\.[^.]*$/, ''))]
  return likely.map((id) => points.find((point) => point.id === id.toLowerCase())?.samplePath).find(Boolean) ?? '/'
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

export async function linkToPreview(
  { records, addresses }: Services,
  source: Parameters<Services['addresses']['site']>[0],
  by: Author,
  request: PreviewRequest & { path?: string },
): Promise<ReturnType<typeof previewLink>> {
  const path = request.path ?? pathFor(records.site, [request.point])
  const site = addresses.site(source, await getTenant(records, by.tenantId))
  return previewLink(site, path, await createPreview(records, by, request))
}
