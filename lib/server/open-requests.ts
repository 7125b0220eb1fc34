import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http'
import type { RouteParams } from '../points/types.js'
import type { GuestInput } from '../protocol/call.js'
import type { LivePlugin, LiveTenant, Preview } from '../records/live.js'
import type { Submission } from '../render/forms/refill.js'
import type { Ticket } from '../runtime/slot-tickets.js'
import type { Reuse } from '../runtime/types.js'
import type { Claim } from './outage.js'

/** Holds the random id under which a request is kept. Whatever a client sends in it is overwritten. */
export const REQUEST_HEADER = 'x-standin-request'

/** How a POST ended, for the render that follows it. */
export interface Posted extends Pick<GuestInput, 'result' | 'refusal'> {
  /** Tells the visitor why no action ran, or that it failed. */
  notice?: string
  showsOriginal?: boolean
  notFound?: true
  /** The refused form, which is shown again with what was typed. It must never be given to a guest. */
  refused?: Submission
  /** Whether our script sent the form. It then restores the fields itself. */
  isScripted?: true
  /** Set when the POST was for a plugin in a slot. */
  slot?: Ticket
}

/** A part of a page that its prerendered original does not have, such as a plugin's render. */
export interface PagePart {
  reuse?: Reuse
}

/** What a POST names as its receiver. Next itself runs a server action, and a plain POST names none. */
export type PostKind = 'server-action' | 'slot' | 'host-action' | 'plain'

/**
 * A request as the host's side knows it, from when Node receives it until its response ends. The proxy, the page and the
 * route handlers all find the same object, so a request ends on the versions that it began with. It never leaves the
 * process, so a client has nothing to forge. What plugins may know of a request is a `Visit`.
 */
export interface OpenRequest {
  /** As the client sent them, before Next or the host's proxy changed any. */
  readonly sentHeaders: IncomingHttpHeaders
  /** Absent, as is `response`, for a request that Node received before the watch began. */
  readonly socket?: IncomingMessage['socket']
  readonly response?: ServerResponse
  /** The open request whose headers this one repeats, as when Next fetches from itself after a server action. */
  readonly sender?: OpenRequest
  /** Null when the request is no tenant's, and undefined until that has been decided. */
  tenant?: LiveTenant | null
  /** Set, while `tenant` is null, when the request may be a tenant's but came before the store was joined. */
  claim?: Claim
  /** A random, lasting id of the browser. It keeps a visitor on one side of a rollout. */
  visitorKey: string | null
  preview: Preview | null
  /** The public path, without the base path, and the query. Absent where the proxy did not run. */
  url?: { path: string; search: string }
  /** Tells what the request is posted to. Only a POST has it. */
  kindOfPost?(): Promise<PostKind>
  /** Set once Next has routed the request to the page of a point. */
  page?: { pointId: string; params: RouteParams; plugin: LivePlugin | undefined }
  /** Set while a response is rendered that may be kept for other visitors. */
  parts?: PagePart[]
  /** Set for a POST that may run an action: the URL that it was sent to. */
  postedTo?: string
  posted?: Posted
  /** For a form that came through a server action, this and `cookieAfterPost` replace `Content-Type` and `Cookie`. */
  postedType?: string
  cookieAfterPost?: string
}

/** An open request whose tenant is known. */
export type TenantRequest = OpenRequest & { tenant: LiveTenant }

/** How long an unwatched request is kept, since the end of its response cannot be seen. */
const UNWATCHED_MS = 5 * 60_000

// Node and each of Next's bundles have their own copy of this module.
const KEY = Symbol.for('standin.requests')
const shared = globalThis as { [KEY]?: Map<unknown, OpenRequest> }

/** All open requests of this process, by id. */
export function openRequests(): Map<unknown, OpenRequest> {
  shared[KEY] ??= new Map()
  return shared[KEY]
}

export function openRequest(headers: Pick<Headers, 'get'>): OpenRequest | undefined {
  return openRequests().get(headers.get(REQUEST_HEADER))
}

/** Stands for a request that is not being kept: it came before the watch began, or its client has left. */
export function unwatchedRequest(headers: Iterable<[string, string]>): OpenRequest {
  return { sentHeaders: Object.fromEntries(headers), visitorKey: null, preview: null }
}

/** Keeps an unwatched request for a while, and gives the id that its `REQUEST_HEADER` must be set to. */
export function keepRequest(request: OpenRequest): string {
  const id = crypto.randomUUID()
  openRequests().set(id, request)
  setTimeout(() => openRequests().delete(id), UNWATCHED_MS).unref()
  return id
}
