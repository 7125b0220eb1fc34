import type { ReactNode } from 'react'
import { isObject, type Json } from '../../../common/json.js'

const DEEPEST = 5

const TYPE_WORDS: Record<string, string> = {
  string: 'text',
  number: 'number',
  integer: 'whole number',
  boolean: 'yes or no',
  null: 'nothing',
}

function choicesOf(schema: Json | undefined): Json[] {
  if (!isObject(schema)) return []
  const choices = schema.anyOf ?? schema.oneOf
  if (Array.isArray(choices)) return choices
  return Array.isArray(schema.type) ? schema.type.map((type) => ({ ...schema, type })) : []
}

function typeWords(schema: Json | undefined): string {
  if (!isObject(schema)) return 'anything'
  if (choicesOf(schema).length) return [...new Set(choicesOf(schema).map(typeWords))].join(' or ')
  if (schema.const !== undefined) return JSON.stringify(schema.const)
  if (Array.isArray(schema.enum)) return schema.enum.map((value) => JSON.stringify(value)).join(' or ')
  if (schema.type === 'array') return fieldsOf(schema).length ? 'list, each with' : `list of ${typeWords(schema.items)}`
  if (schema.type === 'object' || schema.$ref) return 'object'
  return TYPE_WORDS[String(schema.type)] ?? 'anything'
}

/** The fields of an object, or of the objects that a list or a choice holds. */
function fieldsOf(schema: Json | undefined): { name: string; schema: Json; optional: boolean }[] {
  if (!isObject(schema)) return []
  if (choicesOf(schema).length) {
    return [
      ...new Map(
        choicesOf(schema)
          .flatMap(fieldsOf)
          .map((field) => [field.name, field]),
      ).values(),
    ]
  }
  if (schema.type === 'array') return fieldsOf(schema.items)
  const required = Array.isArray(schema.required) ? schema.required : []
  const properties = Object.entries(isObject(schema.properties) ? schema.properties : {})
  return properties.map(([name, field]) => ({ name, schema: field, optional: !required.includes(name) }))
}

function Fields({ of, depth }: { of: Json; depth: number }): ReactNode {
  const fields = fieldsOf(of)
  if (!fields.length || depth > DEEPEST) return null
  return (
    <ul className="shape">
      {fields.map(({ name, schema, optional }) => (
        <li key={name}>
          <code>{name}</code>{' '}
          <span className="muted small">{`${optional ? 'optional ' : ''}${typeWords(schema)}`}</span>
          {isObject(schema) && typeof schema.description === 'string' && (
            <p className="muted small">{schema.description}</p>
          )}
          <Fields of={schema} depth={depth + 1} />
        </li>
      ))}
    </ul>
  )
}

/** A JSON Schema as a tree of names and plain words. */
export function DataShape({ schema }: { schema: Json }): ReactNode {
  const words = typeWords(schema)
  if (words === 'object' && !fieldsOf(schema).length) return <p className="muted">None.</p>
  return (
    <div>
      {words !== 'object' && <p className="muted small">{words}</p>}
      <Fields of={schema} depth={1} />
    </div>
  )
}
