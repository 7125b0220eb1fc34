/** What stands in for a real site in trial renders and in authors' tests. */
import type { Json, JsonObject, JsonSchema } from '../common/json.js'
import type { PointDescription, SiteDescription } from '../points/description.js'
import { SAMPLE_VISITOR, schemaExample } from '../points/example.js'
import type { GuestInput, GuestRequest } from '../protocol/call.js'
import type { RenderRules } from '../render/types.js'
import { fontCapabilities, frameHosts } from './capabilities.js'
import { withinBudget } from './schema.js'
import type { Manifest } from './types.js'

const TENANT = { id: 'sample', slug: 'sample', name: 'Sample' }
const HEADERS = { accept: 'text/html', 'accept-language': 'en', 'user-agent': 'Mozilla/5.0 (compatible; Standin)' }
const LONGEST_PLACEHOLDERS = 256 * 1024

export function sampleInput(point: PointDescription, settings: JsonObject): GuestInput & { request: GuestRequest } {
  const { sample, guarded, samplePath = '/', sampleParams = {} } = point
  const request = { method: 'GET', path: samplePath, params: sampleParams, search: '', locale: 'en', headers: HEADERS }
  return { data: sample, settings, tenant: TENANT, user: guarded ? SAMPLE_VISITOR : null, request }
}

export function renderRules(
  point: PointDescription,
  site: SiteDescription,
  { browser, capabilities, style }: Manifest,
): RenderRules {
  return {
    within: point.within ?? [],
    isPage: point.kind === 'page',
    actions: point.actions?.map(({ name }) => name) ?? [],
    components: site.components,
    islands: browser?.islands ?? [],
    scripts: capabilities.includes('browser'),
    frames: frameHosts(capabilities),
    fonts: fontCapabilities(capabilities),
    style,
  }
}

/** A value for each setting that has no default. */
export function placeholders(schemas: Manifest['settings']): JsonObject {
  const required = Object.entries(schemas).filter(([, schema]) => schema.default === undefined)
  if (!required.length) return {}
  // Nested `minItems` multiply, so a small schema can ask for an enormous example.
  const text = withinBudget(() => JSON.stringify(required.map(([name, schema]) => [name, placeholder(name, schema)])))
  const isUsable = text !== undefined && text.length <= LONGEST_PLACEHOLDERS
  return Object.fromEntries(isUsable ? JSON.parse(text) : required.map(([name]) => [name, null]))
}

function placeholder(name: string, schema: JsonSchema): Json {
  const example = schemaExample({
    type: 'string',
    ...(/url$|endpoint$|webhook$/i.test(name) && { format: 'uri' }),
    ...schema,
  })
  return example === '' ? 'sample' : example
}
