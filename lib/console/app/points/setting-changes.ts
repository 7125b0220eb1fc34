/** How two values of a setting differ, in words and down to the field of a group or a block. */
import { diffArrays } from 'diff'
import { isSameJson, type Json, type JsonSchema } from '../../../common/json.js'
import {
  asSchema,
  defaultOf,
  isJsonObject,
  isTranslated,
  itemSchema,
  ownField,
  schemaFor,
} from '../../../protocol/settings.js'
import { blockLabel, settingLabel, settingWords } from '../settings/words.js'

export interface SettingChange {
  label: string
  /** The earlier value. It is missing when `to` describes the whole change. */
  from?: string
  to: string
}

type Value = Json | undefined

/** Lists that differ in more items than this are shown whole. */
const MOST_EDITS = 200

function listChanges(label: string, schema: JsonSchema, before: Json[], after: Json[]): SettingChange[] | undefined {
  const nameOf = (item: Value, index: number): string => blockLabel(itemSchema(schema, index), item) ?? 'Item'
  const wordsOf = (item: Value, index: number): string =>
    blockLabel(itemSchema(schema, index), item) ?? settingWords(itemSchema(schema, index), item)
  const parts = diffArrays(before, after, { comparator: isSameJson, maxEditLength: MOST_EDITS })
  if (!parts) return undefined

  const removed = parts.flatMap((part) => (part.removed ? part.value : []))
  const take = (matches: (old: Json) => boolean): Value => {
    const index = removed.findIndex(matches)
    return index < 0 ? undefined : removed.splice(index, 1)[0]
  }
  const added = parts
    .flatMap((part) => (part.removed ? [] : part.value.map((item) => ({ item, isNew: part.added }))))
    .flatMap(({ item, isNew }, index) => (isNew ? { item, index, moved: take((old) => isSameJson(old, item)) } : []))
  const changes = added.flatMap(({ item, index, moved }): SettingChange[] => {
    if (moved !== undefined) return [{ label, to: `${wordsOf(item, index)} moves to place ${index + 1}` }]
    const edited = take((old) => nameOf(old, index) === nameOf(item, index))
    if (edited === undefined) return [{ label, to: `${wordsOf(item, index)} is added at place ${index + 1}` }]
    return settingChanges(`${label} › ${index + 1}. ${nameOf(item, index)}`, itemSchema(schema, index), edited, item)
  })
  return [...changes, ...removed.map((item) => ({ label, to: `${wordsOf(item, before.indexOf(item))} is removed` }))]
}

/** A value that is missing counts as its default, so spelling a default out is no change. */
export function settingChanges(label: string, given: JsonSchema, from: Value, to: Value): SettingChange[] {
  const [before, after] = [from, to].map((value) => (value === undefined ? defaultOf(given) : value))
  if (isSameJson(before, after)) return []
  const schema = schemaFor(given, after)
  const inList = Array.isArray(before) && Array.isArray(after) && listChanges(label, schema, before, after)
  if (inList) return inList
  const isGroup = (value: Value): boolean => isJsonObject(value) && !isTranslated(schema, value)
  if (isGroup(before) && isGroup(after) && schemaFor(given, before) === schema) {
    return [...new Set([before, after].flatMap((group) => Object.keys(group as object)))].flatMap((name) => {
      const field = asSchema(ownField(schema.properties, name) ?? schema.additionalProperties)
      return settingChanges(
        `${label} › ${settingLabel(name, field)}`,
        field,
        ownField(before, name),
        ownField(after, name),
      )
    })
  }
  const [old, next] = [settingWords(given, before), settingWords(given, after)]
  return [old === next ? { label, to: `${next} (changed)` } : { label, from: old, to: next }]
}
