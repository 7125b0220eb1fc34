import type { JsonObject } from '../common/json.js'
import type { Manifest } from '../inspect/types.js'
import { pluginKey } from '../records/shared.js'
import type { Vault } from '../records/vault.js'
import type { Choice } from '../store/schema.js'

/** Decrypts a choice's secret settings, and leaves out any that was sealed under another server secret. */
export function openSecrets(vault: Vault, tenantId: string, choice: Choice): JsonObject {
  const name = pluginKey(choice)
  const opened = Object.entries(choice.secrets).map(([key, sealed]) => [key, vault.open([tenantId, name, key], sealed)])
  return Object.fromEntries(opened.filter(([, value]) => value !== undefined))
}

export function defaultSettings({ settings }: Manifest): JsonObject {
  const defaults = Object.entries(settings).map(([name, schema]) => [name, schema.default])
  return Object.fromEntries(defaults.filter(([, value]) => value !== undefined))
}

export function pickKeys<Value>(
  settings: Record<string, Value>,
  wanted: (name: string) => boolean,
): Record<string, Value> {
  return Object.fromEntries(Object.entries(settings).filter(([name]) => wanted(name)))
}

/** The names of the secrets that `openSecrets` left out. */
export function findUnreadable({ secrets }: Choice, opened: JsonObject): string[] {
  return Object.keys(secrets).filter((key) => !Object.hasOwn(opened, key))
}

export function mapValues<From, To>(
  record: Record<string, From>,
  convert: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, convert(value, key)]))
}
