/** How two activations of a point differ. The console runs this too, so it imports nothing of the server. */
import { isSameJson, type Json, type JsonObject } from '../common/json.js'
import { isSamePlugin } from '../common/plugin-key.js'

export interface Compared {
  name: string
  shared?: true
  version: number
  followsLatest: boolean
  settings: JsonObject
  /** For each secret that has a value, a text that changes when the value does. It is never passed on. */
  secrets: Record<string, string>
  grant: string[]
}

export interface PluginChange {
  name: string
  shared?: true
  /** The version before. Null for a plugin that is added. */
  from: number | null
  /** Null for one that is removed. */
  to: number | null
  /** Set when it starts or stops following the latest version. */
  followsLatest?: boolean
  /** Its new place in the list, from 1, when the order has changed. */
  place?: number
  /** A value that is missing is the setting's default. */
  settings: { name: string; from?: Json; to?: Json }[]
  secrets: { name: string; change: 'set' | 'changed' | 'removed' }[]
  granted: string[]
  withdrawn: string[]
}

type Terms = Pick<Compared, 'settings' | 'secrets' | 'grant' | 'followsLatest'>

const NO_TERMS: Terms = { settings: {}, secrets: {}, grant: [], followsLatest: false }

function differing<Value extends Json>(
  before: Record<string, Value>,
  after: Record<string, Value>,
): { name: string; from?: Value; to?: Value }[] {
  const [old, next] = [new Map(Object.entries(before)), new Map(Object.entries(after))]
  return [...new Set([...next.keys(), ...old.keys()])]
    .filter((name) => !isSameJson(old.get(name), next.get(name)))
    .map((name) => ({
      name,
      ...(old.has(name) && { from: old.get(name) }),
      ...(next.has(name) && { to: next.get(name) }),
    }))
}

function compareTerms(before: Terms, after: Terms): Omit<PluginChange, 'name' | 'from' | 'to'> {
  const isSecret = (name: string): boolean => Object.hasOwn(before.secrets, name) || Object.hasOwn(after.secrets, name)
  return {
    ...(before.followsLatest !== after.followsLatest && { followsLatest: after.followsLatest }),
    settings: differing(before.settings, after.settings).filter(({ name }) => !isSecret(name)),
    secrets: differing(before.secrets, after.secrets).map(({ name, from, to }) => ({
      name,
      change: from === undefined ? 'set' : to === undefined ? 'removed' : 'changed',
    })),
    granted: after.grant.filter((capability) => !before.grant.includes(capability)),
    withdrawn: before.grant.filter((capability) => !after.grant.includes(capability)),
  }
}

function isChange({ from, to, followsLatest, place, settings, secrets, granted, withdrawn }: PluginChange): boolean {
  const isListed = [settings, secrets, granted, withdrawn].some((list) => list.length > 0)
  return isListed || from !== to || followsLatest !== undefined || place !== undefined
}

/** One entry for each plugin that differs: those of `after` in their order, then those that are removed. */
export function comparePlugins(before: Compared[], after: Compared[]): PluginChange[] {
  const find = (list: Compared[], plugin: Compared): Compared | undefined =>
    list.find((each) => isSamePlugin(each, plugin))
  const nameOf = ({ name, shared }: Compared): Pick<Compared, 'name' | 'shared'> => ({
    name,
    ...(shared && { shared }),
  })
  const stayedBefore = before.filter((plugin) => find(after, plugin))
  const stayedAfter = after.filter((plugin) => find(before, plugin))
  const present = after.map((plugin, index): PluginChange => {
    const old = find(before, plugin)
    const hasMoved = old && stayedBefore.indexOf(old) !== stayedAfter.indexOf(plugin)
    const terms = compareTerms(old ?? NO_TERMS, plugin)
    return {
      ...nameOf(plugin),
      from: old?.version ?? null,
      to: plugin.version,
      ...(hasMoved && { place: index + 1 }),
      ...terms,
    }
  })
  const removed = before
    .filter((plugin) => !find(after, plugin))
    .map((plugin) => ({ ...nameOf(plugin), from: plugin.version, to: null, ...compareTerms(NO_TERMS, NO_TERMS) }))
  return [...present.filter(isChange), ...removed]
}
