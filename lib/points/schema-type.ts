import { isObject, type Json, type JsonObject } from '../common/json.js'

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/
const PRIMITIVES = new Set(['string', 'number', 'boolean', 'null'])

export interface Member {
  name: string
  type: string
  optional?: boolean
  description?: Json
}

function list(value: Json | undefined): Json[] {
  return Array.isArray(value) ? value : []
}

function comment(text: Json | undefined): string[] {
  return typeof text === 'string' && text ? [`/** ${text.replace(/\s+/g, ' ').replaceAll('*/', '* /')} */`] : []
}

export function objectType(members: Member[]): string {
  const lines = members.flatMap(({ name, type, optional, description }) => [
    ...comment(description),
    `${IDENTIFIER.test(name) ? name : JSON.stringify(name)}${optional ? '?' : ''}: ${type}`,
  ])
  return lines.length ? `{\n${lines.join('\n').replace(/^/gm, '  ')}\n}` : '{}'
}

function joined(types: string[], operator: '|' | '&'): string {
  const distinct = [...new Set(types)]
  if (distinct.length < 2) return distinct[0] ?? 'never'
  return operator === '|' ? distinct.join(' | ') : distinct.map((type) => `(${type})`).join(' & ')
}

/** Writes JSON Schemas as TypeScript. What a `$ref` names becomes an alias, since it may hold itself. */
export class TypeWriter {
  readonly aliases: string[] = []

  typeOf(root: JsonObject): string {
    const names = new Map<string, string>()

    const aliasOf = (pointer: string): string => {
      const known = names.get(pointer)
      if (known) return known
      const index = this.aliases.push('') - 1
      const name = `Shape${index + 1}`
      names.set(pointer, name)
      const steps = pointer.split('/').slice(1)
      const target = steps.reduce<Json | undefined>((part, step) => (isObject(part) ? part[step] : true), root)
      this.aliases[index] = `type ${name} = ${write(target)}`
      return name
    }

    function array({ items, prefixItems }: JsonObject): string {
      if (!prefixItems) return `Array<${write(items)}>`
      return `[${[...list(prefixItems).map(write), ...(items ? [`...Array<${write(items)}>`] : [])].join(', ')}]`
    }

    function object({ properties, required, additionalProperties: rest }: JsonObject): string {
      const members = Object.entries(isObject(properties) ? properties : {}).map(([name, schema]) => ({
        name,
        type: write(schema),
        optional: !list(required).includes(name),
        description: isObject(schema) ? schema.description : undefined,
      }))
      if (!rest && properties) return objectType(members)
      const others = `{ [key: string]: ${write(rest)} }`
      return members.length ? `${objectType(members)} & ${others}` : others
    }

    function write(schema: Json | undefined): string {
      if (!isObject(schema)) return schema === false ? 'never' : 'unknown'
      if (typeof schema.$ref === 'string') return aliasOf(schema.$ref)
      const values = schema.const === undefined ? schema.enum : [schema.const]
      if (values)
        return joined(
          list(values).map((value) => JSON.stringify(value)),
          '|',
        )
      if (schema.anyOf ?? schema.oneOf) return joined(list(schema.anyOf ?? schema.oneOf).map(write), '|')
      if (schema.allOf) return joined(list(schema.allOf).map(write), '&')
      const types = [schema.type].flat().map((type) => {
        if (type === 'array') return array(schema)
        if (type === 'object') return object(schema)
        if (type === 'integer') return 'number'
        return PRIMITIVES.has(String(type)) ? String(type) : 'unknown'
      })
      return joined(types, '|')
    }

    return write(root)
  }
}
