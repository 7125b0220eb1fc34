export type Json = string | number | boolean | null | Json[] | JsonObject
export type JsonObject = { [key: string]: Json }

/** A JSON Schema (draft 2020-12). */
export type JsonSchema = JsonObject

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** Whether two values are equal, whatever the order of their fields. */
export function isSameJson(one: unknown, other: unknown): boolean {
  if (Array.isArray(one) && Array.isArray(other)) {
    return one.length === other.length && one.every((item, index) => isSameJson(item, other[index]))
  }
  if (!isObject(one) || !isObject(other)) return one === other
  const names = Object.keys(one)
  const isShared = (name: string): boolean => Object.hasOwn(other, name) && isSameJson(one[name], other[name])
  return names.length === Object.keys(other).length && names.every(isShared)
}
