import { isObject, type Json, type JsonSchema } from '../common/json.js'

/** Who is signed in when a guarded page is tried or previewed on its sample data. */
export const SAMPLE_VISITOR = { id: 'sample', name: 'Sam Sample', email: 'sam@example.com' }

/** Recursive schemas are followed only this far. */
const DEEPEST = 8

const FORMATS: Record<string, string> = {
  color: '#336699',
  date: '2000-01-01',
  'date-time': '2000-01-01T00:00:00Z',
  duration: 'P1D',
  email: 'name@example.com',
  font: 'serif',
  hostname: 'example.com',
  image: '/sample.png',
  ipv4: '192.0.2.1',
  ipv6: '2001:db8::1',
  link: '/',
  time: '00:00:00',
  uri: 'https://example.com/',
  uuid: '00000000-0000-4000-8000-000000000000',
}

function numeric(value: Json | undefined, otherwise: number): number {
  return typeof value === 'number' ? value : otherwise
}

function list(value: Json | undefined): Json[] {
  return Array.isArray(value) ? value : []
}

/** The allowed number nearest to 0. */
function numberExample(schema: JsonSchema): number {
  const above = numeric(schema.exclusiveMinimum, -Infinity)
  const below = numeric(schema.exclusiveMaximum, Infinity)
  const least = Math.max(numeric(schema.minimum, -Infinity), above)
  const most = Math.min(numeric(schema.maximum, Infinity), below)
  const step = numeric(schema.multipleOf, 1)
  const nearest = Math.round(Math.min(Math.max(0, least), most) / step) * step
  const fits = (value: number): boolean => value >= least && value <= most && value > above && value < below
  return [nearest, nearest + step, nearest - step].find(fits) ?? (least + most) / 2
}

/** The plainest value that a schema allows. A `pattern` cannot be met unless the schema has `examples`. */
export function schemaExample(root: JsonSchema): Json {
  function example(schema: Json | undefined, depth: number): Json {
    if (!isObject(schema) || depth > DEEPEST) return null
    const inner = (part: Json | undefined): Json => example(part, depth + 1)
    const given = [schema.const, schema.default, list(schema.examples)[0], list(schema.enum)[0]]
    for (const value of given) if (value !== undefined) return value
    if (typeof schema.$ref === 'string') {
      const steps = schema.$ref.split('/').slice(1)
      return inner(steps.reduce<Json | undefined>((part, step) => (isObject(part) ? part[step] : null), root))
    }
    const choices = list(schema.anyOf ?? schema.oneOf).map(inner)
    if (choices.length) return choices.includes(null) ? null : (choices[0] ?? null)
    if (schema.allOf) {
      const parts = list(schema.allOf).map(inner)
      return parts.every(isObject) ? Object.assign({}, ...parts) : (parts[0] ?? null)
    }
    const types = [schema.type].flat()
    switch (types.includes('null') ? 'null' : types[0]) {
      case 'string':
        return FORMATS[String(schema.format)] ?? 'x'.repeat(numeric(schema.minLength, 0))
      case 'number':
      case 'integer':
        return numberExample(schema)
      case 'boolean':
        return true
      case 'array': {
        const first = list(schema.prefixItems)
        const length = Math.max(first.length, numeric(schema.minItems, 0))
        return Array.from({ length }, (_, index) => inner(first[index] ?? schema.items))
      }
      case 'object': {
        const properties = isObject(schema.properties) ? schema.properties : {}
        const names = list(schema.required).map(String)
        return Object.fromEntries(names.map((name) => [name, inner(properties[name] ?? schema.additionalProperties)]))
      }
      default:
        return null
    }
  }
  return example(root, 0)
}
