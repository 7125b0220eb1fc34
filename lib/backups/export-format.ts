/**
 * An export is lines of JSON: a `Header`, then `{ table, row }` for each row with parents first, then `{ sha256 }` of
 * all lines before. A change to the columns of these tables needs a new `VERSION`, and a way to read the old ones.
 */

import { DATA_TABLES } from '../store/tables.js'
import type { SharedHashes } from './shared-choices.js'

export const FORMAT = 'standin-tenant'
export const VERSION = 3
/** Version 2 lacks only shared plugins, off switches and media, and version 1 also the tenant's `externalId`. */
export const READABLE_VERSIONS: unknown[] = [1, 2, VERSION]

export interface Header {
  format: typeof FORMAT
  version: number
  tenant: typeof DATA_TABLES.tenants.$inferSelect
  shared?: SharedHashes
}

/**
 * The exported tables. People are left out because they belong to the platform, and previews and suspensions because
 * they are short-lived.
 */
const NAMES = [
  'domains',
  'plugins',
  'libraries',
  'versions',
  'programs',
  'assets',
  'media',
  'drops',
  'offers',
  'pluginSwitches',
  'activations',
  'history',
  'schedules',
  'documents',
  'storageUsage',
  'deliveries',
  'logs',
  'health',
  'audit',
] as const

export type ExportedName = (typeof NAMES)[number]

export const EXPORTED = new Map(NAMES.map((name) => [name, DATA_TABLES[name]]))
