import { z } from 'zod'
import type { Permission } from '../auth/permissions.js'
import type { JsonObject } from '../common/json.js'
import { ROUTES } from './routes/index.js'
import type { Route } from './routes/route.js'
import { Problem } from './schemas/common.js'

type Describe = (schema: z.ZodType) => z.core.JSONSchema.BaseSchema

/** Converts schemas, and gathers the named ones that they refer to in `components`. */
function describer(components: Record<string, unknown>): Describe {
  return (schema) => {
    const text = JSON.stringify(z.toJSONSchema(schema, { io: 'input' }))
    const { $schema: _dialect, $defs, ...rest } = JSON.parse(text.replaceAll('#/$defs/', '#/components/schemas/'))
    Object.assign(components, $defs)
    return rest
  }
}

function securityOf(permission: Permission): object[] {
  if (permission === 'public') return []
  if (permission === 'account') return [{ session: [] }]
  if (permission === 'metrics') return [{ token: [] }]
  return [{ token: permission === 'signed-in' ? [] : [permission] }, { session: [] }]
}

function parametersOf(path: string, { query }: Route, describe: Describe): object[] {
  const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => name)
  const { properties = {}, required = [] } = query ? describe(query) : {}
  return [
    ...inPath.map((name) => ({ name, in: 'path', required: true, schema: { type: 'string' } })),
    ...Object.entries(properties).map(([name, schema]) => ({
      name,
      in: 'query',
      required: required.includes(name),
      schema,
    })),
  ]
}

function requestBodyOf({ body }: Route, describe: Describe): object | undefined {
  if (body === 'file') return { required: true, content: { 'application/octet-stream': {} } }
  return body && { required: !body.safeParse({}).success, content: { 'application/json': { schema: describe(body) } } }
}

function responsesOf({ body, fileLimit, response, status }: Route, describe: Describe): object {
  const refusal = { description: 'A refusal', content: { 'application/problem+json': { schema: describe(Problem) } } }
  if (!response) return { 204: { description: 'Done' }, default: refusal }
  const content =
    typeof response === 'string' ? { [response]: {} } : { 'application/json': { schema: describe(response) } }
  return {
    ...(body === 'file' && !fileLimit && { 200: { description: 'The content is unchanged', content } }),
    [status ?? 200]: { description: 'Done', content },
    default: refusal,
  }
}

export function openApiDocument(url: string): JsonObject {
  const schemas = {}
  const describe = describer(schemas)
  const paths: Record<string, object> = {}
  for (const [key, route] of Object.entries<Route>(ROUTES)) {
    const [method = '', path = ''] = key.split(' ')
    const operation = {
      operationId: route.id,
      summary: route.summary,
      security: securityOf(route.permission),
      parameters: parametersOf(path, route, describe),
      requestBody: requestBodyOf(route, describe),
      responses: responsesOf(route, describe),
    }
    paths[path] = { ...paths[path], [method.toLowerCase()]: operation }
  }
  const securitySchemes = {
    token: { type: 'http', scheme: 'bearer' },
    session: { type: 'apiKey', in: 'cookie', name: `${url.startsWith('https:') ? '__Host-' : ''}standin-console` },
  }
  const info = { title: 'Standin', version: '1' }
  return { openapi: '3.1.0', info, servers: [{ url }], paths, components: { schemas, securitySchemes } } as JsonObject
}
