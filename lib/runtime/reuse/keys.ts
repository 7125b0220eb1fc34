/** The key of a render names everything that its guest was handed or took. */
import { hash } from 'node:crypto'
import { type Inputs, idDigits } from '../../protocol/inputs.js'
import type { LivePlugin, LiveTenant } from '../../records/live.js'
import { readInput } from '../../sandbox/taken.js'
import type { Call } from '../call.js'
import type { Visit } from '../types.js'

const digest = (text: string): string => hash('sha256', text, 'base64')

/**
 * These objects are replaced and never changed, so a digest holds while a call has the same plugin and tenant objects.
 */
const activations = new WeakMap<LivePlugin, { tenant: LiveTenant; digest: string }>()
const rulesDigests = new WeakMap<object, string>()

function activationDigest(tenant: LiveTenant, plugin: LivePlugin): string {
  const known = activations.get(plugin)
  if (known?.tenant === tenant) return known.digest
  const { id, slug, name, limits } = tenant
  const { manifest: _manifest, ...chosen } = plugin
  const made = { tenant, digest: digest(JSON.stringify([id, slug, name, limits, chosen])) }
  activations.set(plugin, made)
  return made.digest
}

/** The part of a key that is the same for every visitor: the version, tenant, settings, grant, point and rules. */
export function commonKeyOf({ visit, point, plugin, rules }: Call): string {
  const ofRules = (rules && rulesDigests.get(rules)) ?? digest(JSON.stringify(rules ?? null))
  if (rules) rulesDigests.set(rules, ofRules)
  return `${activationDigest(visit.tenant, plugin)} ${point.id} ${ofRules}`
}

/** Returns a function that gives this call's key for a list of input names, from the values of those inputs. */
export function keysOf(
  commonKey: string,
  { visit, result, refusal }: Call,
  inputs: Inputs,
): (names: string[]) => string {
  const digests = new Map<string, string | undefined>()
  function digestOf(name: string): string | undefined {
    if (!digests.has(name)) {
      const json = readInput(inputs, name)
      digests.set(name, json && digest(json))
    }
    return digests.get(name)
  }
  const handed = JSON.stringify({ commonKey, hasRequest: visit.request !== null, result, refusal })
  return (names) => digest(handed + JSON.stringify([names, names.map(digestOf)]))
}

/** How often each plugin has been rendered at each slot in one visit. */
const occurrences = new WeakMap<Visit, Map<string, number>>()

/**
 * Makes the input `ids`, from which `useId` starts. It differs between the renders on one page, and is the same from
 * one request to the next.
 */
export function nextIds({ visit, point, plugin }: Call): string {
  const key = `${point.id} ${plugin.name}`
  let earlier = 0
  if (point.kind === 'slot') {
    const counts = occurrences.get(visit) ?? new Map<string, number>()
    earlier = counts.get(key) ?? 0
    occurrences.set(visit, counts.set(key, earlier + 1))
  }
  return idDigits(Number.parseInt(hash('sha256', `${key} ${earlier}`).slice(0, 12), 16))
}
