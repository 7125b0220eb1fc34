import type { GuestInput, GuestRequest } from '../protocol/call.js'
import { emit, fetch, services, storage } from './capabilities.js'
import { log } from './log.js'
import { formDataOf } from './web/form-data.js'
import { URLSearchParams } from './web/url-search-params.js'

/** Not enumerable, so that the headers stay plain data. */
const HEADER_METHODS: PropertyDescriptorMap = {
  get: { value: getHeader },
  has: { value: hasHeader },
}

function getHeader(this: Record<string, string>, name: string): string | null {
  const value = this[`${name}`.toLowerCase()]
  return typeof value === 'string' ? value : null
}

function hasHeader(this: Record<string, string>, name: string): boolean {
  return getHeader.call(this, name) !== null
}

function createRequest({ method, path, params, search, locale, headers, form, json }: GuestRequest): object {
  let query: URLSearchParams | undefined
  let fields: object | undefined
  return {
    method,
    path,
    params,
    locale,
    headers: Object.defineProperties(headers, HEADER_METHODS),
    json,
    get query() {
      // The constructor drops one leading question mark, which must not be one of the query's own.
      query ??= new URLSearchParams(`?${search}`)
      return query
    },
    get form() {
      fields ??= formDataOf(form ?? [])
      return fields
    },
  }
}

/** The one object that each function of a plugin is given. */
export function createContext({ data, settings, tenant, user, request, event }: GuestInput): Record<string, unknown> {
  return {
    data,
    settings,
    tenant,
    user,
    request: request && createRequest(request),
    event,
    log,
    storage,
    services,
    fetch,
    emit,
  }
}
