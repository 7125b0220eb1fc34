import type { LiveTenant } from '../records/live.js'
import { SHARED } from '../records/shared.js'
import { noSuchPath } from './refusals.js'
import type { Services } from './types.js'

/** An SVG that is opened as a page runs no script and loads nothing. The policy has no bearing on one that is embedded. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"

function isOnOwnSite({ config, records, client }: Services, { headers }: Request, owner: LiveTenant): boolean {
  const { tenant: recognise = 'hostname' } = config()
  if (recognise === 'path') return true
  const { hostname } = client(headers)
  if (recognise === 'hostname') return records.lookup.byHostname(hostname)?.id === owner.id
  return recognise({ hostname, headers }) === owner.slug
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
  const asset = isServed && (await records.readAsset(tenantId, name))
  if (!asset) throw noSuchPath()
  return new Response(asset.content as Uint8Array<ArrayBuffer>, {
    headers: {
      'content-type': asset.contentType,
      'content-length': String(asset.content.length),
      'cache-control': 'public, max-age=31536000, immutable',
      'content-security-policy': POLICY,
      'x-content-type-options': 'nosniff',
    },
  })
}
