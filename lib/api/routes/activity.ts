import { z } from 'zod'
import {
  Collection,
  FailedDelivery,
  LogQuery,
  Logs,
  PointReuse,
  Stats,
  StatsQuery,
  StoredDocument,
} from '../schemas/activity.js'
import { Label, PageQuery, page, SearchQuery } from '../schemas/common.js'
import type { Routes } from './route.js'

export const activityRoutes = {
  'GET /tenants/{tenant}/logs': {
    id: 'listLogs',
    summary: "Search or follow the plugins' logs",
    permission: 'read',
    query: LogQuery,
    response: Logs,
  },
  'GET /tenants/{tenant}/stats': {
    id: 'getStats',
    summary: 'Requests, failures and latency over time',
    permission: 'read',
    query: StatsQuery,
    response: Stats,
  },
  'GET /tenants/{tenant}/points/{point}/reuse': {
    id: 'getReuse',
    summary: 'Whether the renders at a point are reused, and what prevents it',
    permission: 'read',
    response: PointReuse,
  },
  'GET /tenants/{tenant}/storage': {
    id: 'listCollections',
    summary: "The collections in the plugins' storage",
    permission: 'manage',
    query: PageQuery,
    response: page(Collection),
  },
  'GET /tenants/{tenant}/storage/export': {
    id: 'exportStorage',
    summary: 'Download documents, one `{ plugin, collection, id, value }` a line',
    permission: 'manage',
    query: z.strictObject({ plugin: Label.optional(), collection: Label.optional() }),
    response: 'application/x-ndjson',
  },
  'GET /tenants/{tenant}/storage/{name}/{collection}': {
    id: 'listDocuments',
    summary: "The documents of a plugin's collection",
    permission: 'manage',
    query: SearchQuery,
    response: page(StoredDocument),
  },
  'GET /tenants/{tenant}/failed-deliveries': {
    id: 'listFailedDeliveries',
    summary: 'The deliveries of events that were given up',
    permission: 'manage',
    query: PageQuery,
    response: page(FailedDelivery),
  },
  'POST /tenants/{tenant}/failed-deliveries/replay': {
    id: 'replayDeliveries',
    summary: 'Queue all failed deliveries again',
    permission: 'manage',
    response: z.object({ replayed: z.int() }),
  },
  'POST /tenants/{tenant}/failed-deliveries/{id}/replay': {
    id: 'replayDelivery',
    summary: 'Queue a failed delivery again',
    permission: 'manage',
  },
  'DELETE /tenants/{tenant}/failed-deliveries/{id}': {
    id: 'discardDelivery',
    summary: 'Discard a failed delivery',
    permission: 'manage',
  },
} as const satisfies Routes
