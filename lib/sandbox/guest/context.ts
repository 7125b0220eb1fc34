import type { GuestInput, GuestRequest } from '../protocol.js'
import { emit, fetch, services, storage } from './capabilities.js'
import { log } from './log.js'
import { formDataOf } from './web/form-data.js'
import { URLSearchParams } from './web/url-search-params.js'

function createRequest({ method, path, params, search, locale, headers, form, json }: GuestRequest): object {
  let query: URLSearchParams | undefined
  let fields: object | undefined
  return {
    method,
    path,
    params,
    locale,
    headers,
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
