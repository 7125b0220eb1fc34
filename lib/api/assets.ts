import type { Asset } from '../compiler/types.js'
import type { MediaReader } from '../media/reader.js'
import type { LiveTenant } from '../records/live.js'
import { SHARED } from '../records/shared.js'
import { noSuchPath } from './refusals.js'
import type { Services } from './types.js'

/** An SVG that is opened as a page runs no script and loads nothing. The policy has no bearing on one that is embedded. */
export const FILE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; sandbox"

/** The tenant whose site a request came to. It is `any` where tenants share an origin. */
function siteOf({ config, records, client }: Services, { headers }: Request): LiveTenant | 'any' | undefined {
  const { tenant: recognise = 'hostname' } = config()
  if (recognise === 'path') return 'any'
  const { hostname } = client(headers)
  if (recognise === 'hostname') return records.lookup.byHostname(hostname)
  const named = recognise({ hostname, headers })
  return named ? records.lookup.find(named) : undefined
}

function isOnOwnSite(services: Services, request: Request, owner: LiveTenant): boolean {
  const site = siteOf(services, request)
  return site === 'any' || site?.id === owner.id
}

function isOnAnySite({ config, addresses, client }: Services, { headers }: Request): boolean {
  return (config().tenant ?? 'hostname') !== 'hostname' || !addresses.isConsole(client(headers).hostname)
}

export async function serveAsset(
  services: Services,
  request: Request,
  { tenantId, name }: { tenantId: string; name: string },
): Promise<Response> {
  const { records } = services
  const owner = records.lookup.byId(tenantId)
  // A shared plugin is compiled once, so the URLs in its code and CSS cannot name a tenant.
  const isServed = owner
    ? !owner.suspended && isOnOwnSite(services, request, owner)
    : tenantId === SHARED && isOnAnySite(services, request)
  return fileResponse(isServed && (await records.readAsset(tenantId, name)))
}

/** The path of a file names no tenant, so settings that hold it stay right when the tenant is copied or imported. */
export async function serveMedia(
  services: Services,
  read: MediaReader,
  request: Request,
  name: string,
): Promise<Response> {
  const site = siteOf(services, request)
  return fileResponse(site && (await read(site === 'any' ? undefined : site, name)))
}

function fileResponse(asset: Asset | false | undefined): Response {
  if (!asset) throw noSuchPath()
  return new Response(asset.content as Uint8Array<ArrayBuffer>, {
    headers: {
      'content-type': asset.contentType,
      'content-length': String(asset.content.length),
      'cache-control': 'public, max-age=31536000, immutable',
      'content-security-policy': FILE_POLICY,
      'x-content-type-options': 'nosniff',
    },
  })
}
