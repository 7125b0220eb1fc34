import { randomUUID } from 'node:crypto'
import { StandinError } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'
import { didYouMean } from '../common/suggest.js'
import { sampleInput } from '../inspect/samples.js'
import type { Manifest } from '../inspect/types.js'
import { guestFile } from '../next/post/body.js'
import type { PointDescription, SiteDescription } from '../points/description.js'
import type { PointKind } from '../points/types.js'
import type { GuestInput, GuestRequest } from '../protocol/call.js'
import type { TestVisit } from './types.js'

export function findPoint(
  given: string,
  kinds: PointKind[],
  manifest: Manifest,
  site: SiteDescription,
): PointDescription {
  const id = given.toLowerCase()
  const extended = Object.keys(manifest.points)
  if (!extended.includes(id)) {
    throw new StandinError('unknown-point', `${manifest.name} does not extend "${given}".${didYouMean(id, extended)}`)
  }
  const custom: PointDescription = { id, kind: 'event', description: '', dataSchema: {}, sample: null }
  const point = site.points.find((each) => each.id === id) ?? custom
  if (kinds.includes(point.kind)) return point
  const method = point.kind === 'page' || point.kind === 'slot' ? 'render' : 'run'
  throw new StandinError('invalid-input', `"${id}" is a point of the kind ${point.kind}. Use ${method}() for it.`)
}

/** `post` is the body of a request to an action. */
export function inputFor(
  point: PointDescription,
  settings: JsonObject,
  { data = point.sample, user, params, query, locale }: TestVisit,
  post?: Pick<GuestRequest, 'form' | 'json'>,
): GuestInput {
  const sample = sampleInput(point, settings)
  const input = { ...sample, data, ...(user !== undefined && { user }) }
  if (point.kind === 'event')
    return { ...input, request: null, event: { id: randomUUID(), name: point.id, attempt: 1 } }
  const request: GuestRequest = {
    ...sample.request,
    ...(params && { params, path: pathWith(point.route ?? '/', params) }),
    ...(locale && { locale }),
    ...(post && { method: 'POST', ...post }),
    search: new URLSearchParams(query).toString(),
  }
  return { ...input, request }
}

function pathWith(route: string, params: GuestRequest['params']): string {
  const segment = (name: string): string => [params[name] ?? []].flat().map(encodeURIComponent).join('/')
  return route.replace(/\[+(?:\.{3})?([^\]]+)\]+/g, (_segment, name: string) => segment(name))
}

export function formEntries(fields: Record<string, string | string[]> | FormData): Promise<GuestRequest['form']> {
  const entries: [string, string | File][] =
    fields instanceof FormData
      ? [...fields]
      : Object.entries(fields).flatMap(([name, values]) =>
          [values].flat().map((value): [string, string] => [name, value]),
        )
  return Promise.all(
    entries.map(async ([name, value]) => [name, typeof value === 'string' ? value : await guestFile(value)]),
  )
}
