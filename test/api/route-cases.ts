import type { Input } from '../../lib/api/client.js'
import type { RouteKey } from '../../lib/api/routes/index.js'
import { PASSWORD } from '../support/server.js'
import { pluginSource } from './fixtures.js'

/** What one tenant has, each under a name or id that no other tenant has. */
export type Things = Record<
  | 'plugin'
  | 'offered'
  | 'listener'
  | 'library'
  | 'draft'
  | 'media'
  | 'domain'
  | 'member'
  | 'invitation'
  | 'schedule'
  | 'delivery'
  | 'otherDelivery'
  | 'token',
  string
>

export interface Platform {
  adminToken: string
  link: string
  user: string
  invitation: string
}

/** The least who may call a route. It is written out here, so that a slip in the route table shows. */
export type Least = 'anyone' | 'signed-in' | 'person' | 'developer' | 'admin' | 'platform'

type Case<Key extends RouteKey> = [Least, ((things: Things, platform: Platform) => Omit<Input<Key>, 'tenant'>)?]

const point = 'login'
const filename = 'file.tsx'
const tomorrow = new Date(Date.now() + 86_400_000).toISOString()
const first = ({ plugin }: Things) => ({ name: plugin, version: 1 })
const second = ({ plugin }: Things) => ({ name: plugin, version: 2 })
const offered = (things: Things) => ({ name: things.offered, version: 1 })
const common = (version?: number) => () => ({ name: 'common', version: version ?? 1 })

/** In this order, each call succeeds for the least who may make it. */
export const CASES: { [Key in RouteKey]: Case<Key> } = {
  'GET /health': ['anyone'],
  'GET /live': ['anyone'],
  'GET /openapi.json': ['anyone'],
  'GET /metrics': ['platform'],
  'GET /setup': ['anyone'],
  'POST /setup': [
    'anyone',
    (_, { adminToken }) => ({ body: { adminToken, email: 'new@host.test', password: PASSWORD } }),
  ],
  'POST /session': ['anyone', () => ({ body: { email: 'new@host.test', password: PASSWORD } })],
  'DELETE /session': ['anyone'],
  'POST /links/open': ['anyone', (_, { link }) => ({ body: { token: link } })],
  'POST /links/accept': ['anyone', (_, { link }) => ({ body: { token: link, password: PASSWORD } })],
  'GET /session': ['signed-in'],
  'DELETE /session/token': ['signed-in'],
  'GET /tenants': ['signed-in'],
  'PATCH /account': ['person', () => ({ body: { name: 'A. Person' } })],
  'PUT /account/password': ['person', () => ({ body: { current: PASSWORD, password: PASSWORD } })],
  'GET /tokens': ['person'],
  'POST /tokens': ['person', () => ({ body: { name: 'ci', scopes: ['read'] } })],
  'DELETE /tokens/{id}': ['person', ({ token }) => ({ id: token })],

  'GET /tenants/{tenant}': ['developer'],
  'GET /tenants/{tenant}/site': ['developer'],
  'GET /tenants/{tenant}/limits': ['developer'],
  'GET /tenants/{tenant}/logs': ['developer', ({ listener }) => ({ query: { plugin: listener } })],
  'GET /tenants/{tenant}/stats': ['developer', ({ listener }) => ({ query: { plugin: listener, minutes: 1440 } })],
  'GET /tenants/{tenant}/points/{point}/reuse': ['developer', () => ({ point })],
  'GET /tenants/{tenant}/plugins': ['developer'],
  'POST /tenants/{tenant}/plugins': ['developer', () => ({ query: { filename }, body: pluginSource('more') })],
  'GET /tenants/{tenant}/plugins/{name}': ['developer', first],
  'GET /tenants/{tenant}/plugins/{name}/versions/{version}': ['developer', first],
  'GET /tenants/{tenant}/plugins/{name}/versions/{version}/source': ['developer', first],
  'GET /tenants/{tenant}/plugins/{name}/off': ['developer', first],
  'GET /tenants/{tenant}/libraries': ['developer'],
  'POST /tenants/{tenant}/libraries': [
    'developer',
    () => ({ query: { filename, name: 'more', version: '1.0.0' }, body: 'export const more = 1' }),
  ],
  'GET /tenants/{tenant}/libraries/{name}/versions/{version}/source': [
    'developer',
    ({ library }) => ({ name: library, version: '1.0.0' }),
  ],
  'POST /tenants/{tenant}/drafts': ['developer', () => ({ query: { filename }, body: pluginSource('sketch') })],
  'PUT /tenants/{tenant}/drafts/{name}/refusal': [
    'developer',
    ({ draft }) => ({ name: draft, body: { message: 'No' } }),
  ],
  'DELETE /tenants/{tenant}/drafts/{name}': ['developer', ({ draft }) => ({ name: draft })],
  'POST /tenants/{tenant}/previews': ['developer', (things) => ({ body: { point, plugins: [first(things)] } })],
  'GET /tenants/{tenant}/media': ['developer'],
  'POST /tenants/{tenant}/media': ['developer', () => ({ query: { filename: 'logo.svg' }, body: '<svg/>' })],
  'GET /tenants/{tenant}/media/{name}': ['developer', ({ media }) => ({ name: media })],
  'GET /tenants/{tenant}/points': ['developer'],
  'GET /tenants/{tenant}/points/{point}': ['developer', () => ({ point })],
  'GET /tenants/{tenant}/points/{point}/history': ['developer', () => ({ point })],
  'POST /tenants/{tenant}/points/{point}/history/{state}/preview': ['developer', () => ({ point, state: 0 })],

  'GET /tenants/{tenant}/shared/plugins': ['developer'],
  'GET /tenants/{tenant}/shared/plugins/{name}': ['developer', offered],
  'GET /tenants/{tenant}/shared/plugins/{name}/versions/{version}': ['developer', offered],
  'GET /tenants/{tenant}/shared/plugins/{name}/versions/{version}/source': ['developer', offered],
  'POST /tenants/{tenant}/shared/plugins/{name}/versions/{version}/copy': ['developer', offered],

  'POST /tenants/{tenant}/shared/plugins/{name}/versions/{version}/resume': ['admin', offered],
  'PUT /tenants/{tenant}/points/{point}': ['admin', (things) => ({ point, body: { plugins: [second(things)] } })],
  'POST /tenants/{tenant}/points/{point}/history/{state}/restore': ['admin', () => ({ point, state: 0 })],
  'POST /tenants/{tenant}/points/{point}/rollback': ['admin', () => ({ point })],
  'PUT /tenants/{tenant}/points/{point}/rollout': [
    'admin',
    (things) => ({ point, body: { plugins: [second(things)], percent: 10 } }),
  ],
  'PATCH /tenants/{tenant}/points/{point}/rollout': ['admin', () => ({ point, body: { percent: 50 } })],
  'POST /tenants/{tenant}/points/{point}/rollout/promote': ['admin', () => ({ point })],
  'DELETE /tenants/{tenant}/points/{point}/rollout': ['admin', () => ({ point: 'order.placed' })],
  'POST /tenants/{tenant}/points/{point}/schedules': [
    'admin',
    (things) => ({ point, body: { plugins: [first(things)], at: tomorrow } }),
  ],
  'DELETE /tenants/{tenant}/points/{point}/schedules/{id}': ['admin', ({ schedule }) => ({ point, id: schedule })],
  'POST /tenants/{tenant}/plugins/{name}/versions/{version}/resume': ['admin', first],
  'DELETE /tenants/{tenant}/plugins/{name}/versions/{version}': [
    'admin',
    ({ plugin }) => ({ name: plugin, version: 3 }),
  ],
  'DELETE /tenants/{tenant}/plugins/{name}': ['admin', ({ plugin }) => ({ name: `${plugin}-unused` })],
  'DELETE /tenants/{tenant}/libraries/{name}/versions/{version}': [
    'admin',
    ({ library }) => ({ name: library, version: '1.0.0' }),
  ],
  'DELETE /tenants/{tenant}/media/{name}': ['admin', ({ media }) => ({ name: media })],
  'GET /tenants/{tenant}/storage': ['admin'],
  'GET /tenants/{tenant}/storage/export': ['admin', ({ listener }) => ({ query: { plugin: listener } })],
  'GET /tenants/{tenant}/storage/{name}/{collection}': [
    'admin',
    ({ listener }) => ({ name: listener, collection: 'orders' }),
  ],
  'GET /tenants/{tenant}/failed-deliveries': ['admin'],
  'POST /tenants/{tenant}/failed-deliveries/{id}/replay': ['admin', ({ delivery }) => ({ id: delivery })],
  'DELETE /tenants/{tenant}/failed-deliveries/{id}': ['admin', ({ otherDelivery }) => ({ id: otherDelivery })],
  'POST /tenants/{tenant}/failed-deliveries/replay': ['admin'],
  'GET /tenants/{tenant}/audit': ['admin'],
  'GET /tenants/{tenant}/members': ['admin'],
  'PATCH /tenants/{tenant}/members/{id}': ['admin', ({ member }) => ({ id: member, body: { role: 'admin' } })],
  'POST /tenants/{tenant}/members/{id}/reset': ['admin', ({ member }) => ({ id: member })],
  'DELETE /tenants/{tenant}/members/{id}': ['admin', ({ member }) => ({ id: member })],
  'GET /tenants/{tenant}/invitations': ['admin'],
  'POST /tenants/{tenant}/invitations': ['admin', () => ({ body: { email: 'more@x.test', role: 'developer' } })],
  'DELETE /tenants/{tenant}/invitations/{id}': ['admin', ({ invitation }) => ({ id: invitation })],

  'GET /activations': ['platform'],
  'GET /activations/summary': ['platform'],
  'POST /activations/actions': [
    'platform',
    () => ({ body: { action: 'resume', items: [{ tenant: 'acme', point, plugin: 'more' }] } }),
  ],
  'GET /points/{point}/off': ['platform', () => ({ point })],
  'PUT /points/{point}/off': ['platform', () => ({ point })],
  'GET /switches': ['platform'],
  'DELETE /points/{point}/off': ['platform', () => ({ point })],
  'GET /shared/plugins/{name}/off': ['platform', common()],
  'PUT /shared/plugins/{name}/off': ['platform', common()],
  'DELETE /shared/plugins/{name}/off': ['platform', common()],
  'PUT /tenants/{tenant}/plugins/{name}/off': ['platform', first],
  'DELETE /tenants/{tenant}/plugins/{name}/off': ['platform', first],
  'GET /notices': ['platform'],
  'POST /notices/test': ['platform'],
  'POST /notices/retry': ['platform'],
  'GET /audit': ['platform'],
  'POST /shared/plugins': ['platform', () => ({ query: { filename }, body: pluginSource('common', 'two') })],
  'GET /shared/plugins': ['platform'],
  'GET /shared/plugins/{name}': ['platform', common()],
  'PATCH /shared/plugins/{name}': ['platform', () => ({ name: 'common', body: { offer: ['acme'] } })],
  'POST /shared/plugins/{name}/activations': ['platform', () => ({ name: 'common', body: { tenants: ['acme'] } })],
  'GET /shared/plugins/{name}/versions/{version}/source': ['platform', common()],
  'POST /shared/plugins/{name}/versions/{version}/dry-run': ['platform', common(2)],
  'PUT /shared/plugins/{name}/versions/{version}/release': ['platform', common(2)],
  'DELETE /shared/plugins/{name}/versions/{version}/release': ['platform', common(2)],
  'DELETE /shared/plugins/{name}/versions/{version}': ['platform', common(2)],
  'DELETE /shared/plugins/{name}': ['platform', () => ({ name: 'spare' })],
  'GET /users': ['platform'],
  'GET /users/invitations': ['platform'],
  'POST /users/invitations': ['platform', () => ({ body: { email: 'more@host.test' } })],
  'DELETE /users/invitations/{id}': ['platform', (_, { invitation }) => ({ id: invitation })],
  'PATCH /users/{id}': ['platform', (_, { user }) => ({ id: user, body: { platformAdmin: true } })],
  'POST /users/{id}/reset': ['platform', (_, { user }) => ({ id: user })],
  'DELETE /users/{id}': ['platform', (_, { user }) => ({ id: user })],
  'POST /tenants': ['platform', () => ({ body: { slug: 'more', name: 'More' } })],
  'PATCH /tenants/{tenant}': ['platform', () => ({ body: { name: 'Renamed' } })],
  'PUT /tenants/{tenant}/limits': ['platform', () => ({ body: { overrides: { cpuMs: 500 } } })],
  'PUT /tenants/{tenant}/domains/{domain}': ['platform', () => ({ domain: 'more.example' })],
  'DELETE /tenants/{tenant}/domains/{domain}': ['platform', ({ domain }) => ({ domain })],
  'DELETE /tenants/{tenant}': ['platform'],
}
