import { index, integer, primaryKey, text } from 'drizzle-orm/sqlite-core'
import type { JsonObject } from '../../common/json.js'
import { counter, flag, id, json, table } from './columns.js'
import { tenantId } from './tenants.js'

/** One plugin of an activation. */
export interface Choice {
  name: string
  /**
   * Set for a shared plugin. It must directly follow `name`: `releases/shared` searches the stored JSON for that pair.
   */
  shared?: true
  /**
   * A number even when the admin asked for `latest`, so that the history says what really ran. A shared plugin may run
   * at another version than the stored one, because a release writes nothing to its tenants.
   */
  version: number
  versionId: string
  followsLatest: boolean
  /** After a rollback, a shared plugin follows only the versions above this one. */
  passedOver?: number
  /** The settings that the admin gave, without defaults and without secrets. */
  settings: JsonObject
  /** The secret settings, each encrypted. */
  secrets: Record<string, string>
  grant: string[]
}

export interface Rollout {
  id: string
  percent: number
  plugins: Choice[]
  startedAt: number
}

/** Who made the plugins live, and when. Null for the first state, and for one that an earlier release stored. */
const made = () => ({ madeBy: text(), madeAt: integer() })

/** A row stays when the original is restored, so that its revision keeps counting. */
export const activations = table(
  'activations',
  {
    tenantId: tenantId().notNull(),
    point: text().notNull(),
    revision: integer().notNull(),
    /** How much the activation counts towards the limit `liveBytes`. */
    bytes: counter(),
    plugins: json<Choice[]>().notNull(),
    rollout: json<Rollout>(),
    ...made(),
  },
  (row) => [primaryKey({ columns: [row.tenantId, row.point] })],
)

/** The activations that were replaced. A rollback goes to the newest that is not used up. */
export const history = table(
  'history',
  {
    tenantId: tenantId().notNull(),
    point: text().notNull(),
    revision: integer().notNull(),
    plugins: json<Choice[]>().notNull(),
    ...made(),
    /**
     * Set once a rollback has left this state or gone to it, so that the next one skips it. It can still be restored.
     */
    usedUp: flag(),
  },
  (row) => [primaryKey({ columns: [row.tenantId, row.point, row.revision] })],
)

export const schedules = table(
  'schedules',
  {
    id: id(),
    tenantId: tenantId().notNull(),
    point: text().notNull(),
    at: integer().notNull(),
    plugins: json<Choice[]>().notNull(),
    createdBy: text().notNull(),
  },
  (row) => [index('standin_schedules_point').on(row.tenantId, row.point), index('standin_schedules_due').on(row.at)],
)

/** What a preview link shows. The link carries only the id, so that it fits in a cookie. */
export const previews = table(
  'previews',
  {
    id: id(),
    tenantId: tenantId().notNull(),
    point: text().notNull(),
    plugins: json<Pick<Choice, 'versionId' | 'settings'>[]>().notNull(),
    /** The id of an account. Empty for the admin token. */
    author: text().notNull(),
    expiresAt: integer().notNull(),
  },
  (row) => [index('standin_previews_tenant').on(row.tenantId)],
)
