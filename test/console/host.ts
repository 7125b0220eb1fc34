import { createElement } from 'react'
import { renderToStaticMarkup } from 'react-dom/server'
import { toReact } from '../../lib/render/to-react.js'
import type { Server } from '../../lib/server/types.js'

const Original = () => createElement('p', null, 'The original page')
const parts = { Original, Link: 'a', Island: () => null, hostComponent: () => 'div' } as const

function html(body: string) {
  return new Response(
    `<!doctype html><html lang="en"><title>Shop</title><body style="font-family: sans-serif">${body}`,
    {
      headers: { 'content-type': 'text/html; charset=utf-8' },
    },
  )
}

/** The least that a host does, without Next: it shows what is live at a page point, or a preview. */
export async function pages(request: Request, server: Server) {
  const { pathname, searchParams } = new URL(request.url)
  const { hostname, address } = server.client(request.headers)
  const tenant = server.lookup.byHostname(hostname)
  const point = server.config.points.find((each) => each.kind === 'page' && each.route === pathname)
  if (!tenant || point?.kind !== 'page') return new Response(null, { status: 204 })
  const visit = {
    tenant,
    address,
    visitorKey: address,
    user: null,
    preview: await server.openPreview(tenant.id, searchParams.get('standin-preview') ?? ''),
    request: { method: 'GET', path: pathname, params: {}, search: String(searchParams), locale: 'en', headers: {} },
  }
  const [plugin] = server.runtime.select(visit, point.id)
  const outcome = plugin && (await server.runtime.render(visit, point, plugin, { data: {} }))
  const { renders } = visit.preview ?? {}
  const report = renders
    ? `<script>parent.postMessage(${JSON.stringify({ standin: 'shown', renders })}, '*')</script>`
    : ''
  return html(renderToStaticMarkup(outcome?.type === 'rendered' ? toReact(outcome.nodes, parts) : Original()) + report)
}
