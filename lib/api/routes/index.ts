import type { z } from 'zod'
import { accountRoutes } from './account.js'
import { activityRoutes } from './activity.js'
import { historyRoutes } from './history.js'
import { mediaRoutes } from './media.js'
import { noticeRoutes } from './notices.js'
import { overviewRoutes } from './overview.js'
import { peopleRoutes } from './people.js'
import { pluginRoutes } from './plugins.js'
import { pointRoutes } from './points.js'
import { sharedRoutes } from './shared.js'
import { switchRoutes } from './switches.js'
import { systemRoutes } from './system.js'
import { tenantRoutes } from './tenants.js'

/** The whole HTTP API. The router, its checks, the client's types and the OpenAPI document all come from here. */
export const ROUTES = {
  ...systemRoutes,
  ...accountRoutes,
  ...tenantRoutes,
  ...peopleRoutes,
  ...pluginRoutes,
  ...sharedRoutes,
  ...mediaRoutes,
  ...pointRoutes,
  ...historyRoutes,
  ...activityRoutes,
  ...overviewRoutes,
  ...switchRoutes,
  ...noticeRoutes,
}

export type RouteKey = keyof typeof ROUTES

export type ParamName<Key> = Key extends `${string}{${infer Name}}${infer Rest}` ? Name | ParamName<Rest> : never

/** The type of a route's query or body: as the client sends it (`input`), or as its handler gets it (`output`). */
export type Part<Key extends RouteKey, Name extends 'query' | 'body', Side extends 'input' | 'output'> =
  (typeof ROUTES)[Key] extends Record<Name, infer Schema>
    ? Schema extends 'file'
      ? { input: string | Blob | Uint8Array; output: Uint8Array }[Side]
      : { input: z.input<Schema>; output: z.output<Schema> }[Side]
    : undefined

/** The type of a route's answer: as the client gets it (`input`), or as its handler gives it (`output`). */
export type Answer<Key extends RouteKey, Side extends 'input' | 'output' = 'input'> = (typeof ROUTES)[Key] extends {
  response: infer Schema
}
  ? Schema extends string
    ? { input: string; output: string | ReadableStream<Uint8Array> }[Side]
    : { input: z.input<Schema>; output: z.output<Schema> }[Side]
  : // biome-ignore lint/suspicious/noConfusingVoidType: such a handler returns nothing
    void
