import type { OffSwitch } from '../../api/schemas/switches.js'
import { usageError } from '../failure.js'

const PATHS = {
  point: '/points/{point}/off',
  shared: '/shared/plugins/{name}/off',
  plugin: '/tenants/{tenant}/plugins/{name}/off',
} as const

interface Target {
  path: (typeof PATHS)[OffSwitch['kind']]
  input: { point: string; name: string; tenant: string }
  /** Such as "for every tenant". */
  scope: string
}

/** The tenant is never taken from a login or the environment, where it could be one that was not meant. */
export function readTarget(kind: OffSwitch['kind'], name: string, tenant: string | undefined): Target {
  if (kind === 'plugin' && !tenant) throw usageError('Name the tenant whose plugin it is, with --tenant.')
  if (kind !== 'plugin' && tenant) {
    throw usageError(`This switch holds for every tenant. Leave out --tenant, or name a plugin with "plugin <name>".`)
  }
  return {
    path: PATHS[kind],
    input: { point: name, name, tenant: tenant ?? '' },
    scope: `for ${tenant ?? 'every tenant'}`,
  }
}
