import { z } from 'zod'
import type { Json, JsonSchema } from '../common/json.js'
import type { Config } from './config.js'
import { parsePointData } from './data.js'
import { toJsonSchema } from './schema.js'
import type { PagePoint, Point, PointKind, RouteParams } from './types.js'

export interface PointDescription {
  id: string
  title?: string
  kind: PointKind
  description: string
  dataSchema: JsonSchema
  sample: Json
  /** For pages and slots: the elements that are open around the point. */
  within?: string[]
  /** Only pages have a route. `samplePath` is the public path with `sampleParams` filled in. */
  route?: string
  samplePath?: string
  sampleParams?: RouteParams
  /** Pages: whether an access rule applies. */
  guarded?: boolean
  /** Pages: whether an entry may say `wholePage`. */
  allowWholePage?: boolean
  actions?: { name: string; description: string }[]
  /** Only rules have `resultSchema` and `onFailure`. */
  resultSchema?: JsonSchema
  onFailure?: 'skip' | 'block'
}

export interface ServiceDescription {
  name: string
  description: string
  methods: { name: string; description: string; inputSchema: JsonSchema; outputSchema: JsonSchema; sample: Json }[]
}

export interface ComponentDescription {
  name: string
  description: string
  propsSchema: JsonSchema
  children: boolean
  elements?: string[]
}

/** All that a plugin can rely on, as plain JSON: uploads are checked against it, on the server and offline. */
export interface SiteDescription {
  points: PointDescription[]
  services: ServiceDescription[]
  components: ComponentDescription[]
  /** False when tenants share an origin, so that the `browser` capability is refused. */
  browserAllowed: boolean
}

/** A dynamic segment of a route: whether it takes the rest of the path, and its name. */
const PARAM = /\[+(\.{3})?([^\]]+)\]+/g

function asJson(value: unknown): Json {
  return JSON.parse(JSON.stringify(value ?? null))
}

function describeActions(actions: Record<string, { description: string }> = {}): PointDescription['actions'] {
  return Object.entries(actions).map(([name, { description }]) => ({ name, description }))
}

function describePage(point: PagePoint): Partial<PointDescription> {
  const { route, publicPath = route, sampleParams: given = {}, access, actions } = point
  const sampleParams: RouteParams = {}
  for (const [, rest, name = ''] of route.matchAll(PARAM))
    sampleParams[name] = given[name] ?? (rest ? ['sample'] : 'sample')
  const samplePath = publicPath.replace(PARAM, (_segment, _rest, name: string) =>
    [sampleParams[name] ?? []].flat().map(encodeURIComponent).join('/'),
  )
  return {
    route,
    samplePath,
    sampleParams,
    guarded: access !== undefined,
    ...(point.allowWholePage && { allowWholePage: true }),
    actions: describeActions(actions),
  }
}

function describePoint(point: Point): PointDescription {
  return {
    id: point.id,
    ...(point.title && { title: point.title }),
    kind: point.kind,
    description: point.description,
    dataSchema: toJsonSchema(point.data ?? z.object({}), 'output'),
    sample: asJson(parsePointData(point, point.sample)),
    ...('within' in point && { within: point.within }),
    ...(point.kind === 'page' && describePage(point)),
    ...(point.kind === 'slot' && point.actions && { actions: describeActions(point.actions) }),
    ...(point.kind === 'rule' && { resultSchema: toJsonSchema(point.result, 'input'), onFailure: point.onFailure }),
  }
}

export function describeSite({ points, services = [], components = [], tenant }: Config): SiteDescription {
  return {
    points: points.map(describePoint),
    services: services.map(({ name, description, methods }) => ({
      name,
      description,
      methods: Object.entries(methods).map(([method, { description, input, output, sample, sampleInput }]) => ({
        name: method,
        description,
        inputSchema: toJsonSchema(input, 'input'),
        outputSchema: toJsonSchema(output, 'output'),
        sample: asJson(output.parse(sample(sampleInput))),
      })),
    })),
    components: components.map(({ name, description, props, children = false, elements }) => ({
      name,
      description,
      propsSchema: toJsonSchema(props, 'input'),
      children,
      elements,
    })),
    browserAllowed: tenant !== 'path',
  }
}
