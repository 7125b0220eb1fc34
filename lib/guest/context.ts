/** The one object that each function of a plugin is given. It is part of the base image, so a call only fills it in. */
import type { GuestRequest } from '../protocol/call.js'
import { type Handed, HEADER_INPUT } from '../protocol/inputs.js'
import { take } from './bridge.js'
import { emit, fetch, services, storage } from './capabilities.js'
import { input, withLazyFields } from './inputs.js'
import { log } from './log.js'
import { tracing } from './react/origins.js'
import { formDataOf } from './web/form-data.js'
import { URLSearchParams } from './web/url-search-params.js'

const HEADER_NAME = /^[a-z\d-]+$/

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

/** Reading one header takes only that one. Listing or changing the headers takes them all. */
function createHeaders(): object {
  const all = Object.defineProperties({}, HEADER_METHODS)
  let hasAll = false
  const isUntaken = (name: string | symbol): name is string =>
    !hasAll && typeof name === 'string' && !(name in all) && HEADER_NAME.test(name)

  const traps: Record<string, unknown> = {
    get: (_: object, name: string | symbol) => (isUntaken(name) ? take(HEADER_INPUT + name) : Reflect.get(all, name)),
    has: (_: object, name: string | symbol) =>
      isUntaken(name) ? take(HEADER_INPUT + name) !== undefined : name in all,
  }
  for (const trap of ['ownKeys', 'getOwnPropertyDescriptor', 'defineProperty', 'deleteProperty', 'preventExtensions']) {
    traps[trap] = (...args: unknown[]): unknown => {
      if (!hasAll) Object.assign(all, input('headers'))
      hasAll = true
      return Reflect.get(Reflect, trap)(...args)
    }
  }
  return new Proxy(all, traps)
}

const request = withLazyFields(
  {},
  {
    method: () => input('method'),
    path: () => input('path'),
    params: () => input('params'),
    locale: () => input('locale'),
    headers: createHeaders,
    json: () => input('json'),
    // The constructor drops one leading question mark, which must not be one of the query's own.
    query: () => new URLSearchParams(`?${input('search')}`),
    form: () => formDataOf(input<GuestRequest['form']>('form') ?? []),
  },
)

const context: Record<string, unknown> = withLazyFields(
  { settings: null, tenant: null, request, event: null, log, storage, services, fetch, emit },
  { data: () => input('data'), user: () => input('user') },
)

export function openContext({ settings, tenant, event, hasRequest, tracesOrigins }: Handed): Record<string, unknown> {
  tracing.isOn = tracesOrigins === true
  context.settings = settings
  context.tenant = tenant
  context.event = event
  if (!hasRequest) context.request = null
  return context
}
