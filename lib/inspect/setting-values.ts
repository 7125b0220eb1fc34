/** Checks one setting's value against its schema, with what Standin adds to JSON Schema: formats, languages and blocks. */
import type { Json, JsonSchema } from '../common/json.js'
import { quote } from '../compiler/diagnostics.js'
import { formatFault } from '../protocol/setting-formats.js'
import {
  blockTypesOf,
  isTranslated,
  LANGUAGE_TAG,
  mapSetting,
  ownField,
  type Translations,
} from '../protocol/settings.js'
import { schemaFault } from './schema.js'

const MOST_LANGUAGES = 100

function ownFormatFault(schema: JsonSchema, value: Json): string | undefined {
  return typeof value === 'string' && value !== schema.default ? formatFault(schema.format, value) : undefined
}

/** An empty translation is allowed: the default is shown in its place. */
function translationFault(schema: JsonSchema, texts: Translations): string | undefined {
  const others = Object.entries<Json>(texts).filter(([tag]) => tag !== 'default')
  if (others.length > MOST_LANGUAGES) return `It has more than ${MOST_LANGUAGES} languages.`
  for (const [tag, text] of others) {
    if (!LANGUAGE_TAG.test(tag)) return `${quote(tag)} is not a language tag such as "fr" or "pt-BR".`
    const fault = text !== '' && (schemaFault(schema, text) ?? ownFormatFault(schema, text))
    if (fault) return `In "${tag}": ${fault}`
  }
  return undefined
}

export function valueFault(schema: JsonSchema, value: Json): string | undefined {
  const at = (path: unknown[], fault?: string): string | undefined =>
    fault && path.length ? `At ${path.join('/')}: ${fault}` : fault
  const blocks: [path: unknown[], schema: JsonSchema, value: Json][] = []
  let fault: string | undefined
  const plain = mapSetting(schema, value, (inner, part, path) => {
    if (ownField(inner.properties, 'type') || blockTypesOf(inner)) blocks.push([path, inner, part])
    const isTexts = isTranslated(inner, part)
    const one = isTexts ? part.default : part
    fault ??= at(path, ownFormatFault(inner, one) ?? (isTexts ? translationFault(inner, part) : undefined))
    return one
  })
  const general = fault ?? schemaFault(schema, plain)
  if (fault || !general) return general
  // Of a block that fits none of the alternatives, the validator reports the last one, whatever the block's type.
  for (const [path, inner, part] of blocks) {
    const types = blockTypesOf(inner)
    const own = types
      ? `Its "type" must be one of ${[...types.keys()].map(quote).join(', ')}.`
      : schemaFault(inner, part)
    if (own) return at(path, own)
  }
  return general
}
