/**
 * Next runs one proxy under one matcher. Standin has to widen that matcher, so it applies the host's own entries here,
 * by Next's rules. A property test compares the two.
 */
import type { NextRequest } from 'next/server'
import { parse, tokensToRegexp } from 'path-to-regexp'

interface Condition {
  type: string
  key?: string
  value?: string
}

interface MatcherEntry {
  source: string
  locale?: boolean
  has?: readonly Condition[]
  missing?: readonly Condition[]
}

/** What a proxy exports as `config.matcher`. */
export type Matcher = string | readonly (string | MatcherEntry)[]

/** The headers as Node received them. Next hides those of its router, such as `next-router-prefetch`, from a proxy. */
export type ReceivedHeaders = Record<string, string | string[] | undefined>

/** Standin's own entry in a matcher is recognised by the name of its parameter. */
const STANDIN_MARK = '/:standin('

/**
 * Matches every page, including the root under a base path. It leaves out `api/`, because Next cuts off the body of a
 * request that passes a proxy at 10 MB, which would break the host's uploads.
 */
export const STANDIN_ENTRY = `${STANDIN_MARK}(?!_next/|api/).*)?`

const ROUTER_HEADER = /^(rsc$|next-router-|next-hmr-refresh$)/
/** The other addresses of a page: its data in the Pages Router, and its React payload in the App Router. */
const DATA_PREFIX = '/:nextData(_next/data/[^/]{1,})?'
const PAYLOAD_SUFFIX = '\\.rsc|\\.segments/.+\\.segment\\.rsc'

interface Prefixes {
  basePath: string
  /** Empty unless the host uses the `i18n` option of `next.config`. */
  locale: string
}

/** The paths that one entry takes, with their base path and locale. */
export function patternOf({ source, locale }: MatcherEntry, prefixes: Prefixes): RegExp {
  const isRoot = source === '/'
  const localized =
    prefixes.locale && locale !== false ? `/:nextInternalLocale((?!_next/)[^/.]{1,})${isRoot ? '' : source}` : source
  const suffix = isRoot
    ? `(${prefixes.locale ? '|\\.json|' : ''}/?index|/?index\\.json|/?index(?:${PAYLOAD_SUFFIX}))?`
    : `{(\\.json|${PAYLOAD_SUFFIX})}?`
  // path-to-regexp refuses to repeat a parameter that has no separator, as in `/admin:path*`. Next gives it a slash.
  const tokens = parse(prefixes.basePath + DATA_PREFIX + localized + suffix).map((token) =>
    typeof token !== 'string' && /[*+]/.test(token.modifier) && !token.prefix && !token.suffix
      ? { ...token, prefix: '/' }
      : token,
  )
  return tokensToRegexp(tokens, undefined, { sensitive: true })
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

/** Of a repeated cookie Next's matcher reads the first, whereas `request.cookies` keeps the last. */
function firstCookie(header: string, name: string): string | undefined {
  const pair = header.split(';').find((each) => each.includes('=') && each.split('=', 1)[0]?.trim() === name)
  const value = pair?.slice(pair.indexOf('=') + 1).trim()
  return value && decoded(value.startsWith('"') ? value.slice(1, -1) : value)
}

function valuesOf({ type, key = '' }: Condition, request: NextRequest, received: ReceivedHeaders): string[] {
  const { headers, nextUrl } = request
  if (type === 'query') return nextUrl.searchParams.getAll(key)
  if (type === 'host') return [headers.get('host')?.split(':', 1)[0]?.toLowerCase() ?? '']
  if (type === 'cookie') return [firstCookie(headers.get('cookie') ?? '', key) ?? '']
  const name = key.toLowerCase()
  return [headers.get(name) ?? String((ROUTER_HEADER.test(name) && received[name]) || '')]
}

/** Checks `has` and `missing`. If a query repeats a key with values that disagree, the host's function is run. */
function meetsConditions({ has = [], missing = [] }: MatcherEntry, read: (condition: Condition) => string[]): boolean {
  const results = (condition: Condition): boolean[] =>
    read(condition).map((value) => value !== '' && (!condition.value || new RegExp(`^${condition.value}$`).test(value)))
  const isPresent = (found: boolean[]): boolean => found.length > 0 && !found.includes(false)
  return has.every((each) => results(each).includes(true)) && !missing.some((each) => isPresent(results(each)))
}

/** The path as Next's router holds it: with the base path, and with the locale even where that is the default. */
function routedPaths({ url, nextUrl: { basePath, locale, pathname } }: NextRequest): string[] {
  const prefix = basePath + (locale && `/${locale}`)
  if (!prefix || pathname !== '/') return [prefix + pathname]
  const shown = new URL(url).pathname
  // The root of the default locale looks the same with a final slash and without, so both are tried.
  if (shown === '/') return [prefix, `${prefix}/`]
  return [shown.endsWith('/') ? `${prefix}/` : prefix]
}

/** Returns a function that tells whether Next would run a proxy with this matcher. Standin's own entry is ignored. */
export function compileMatcher(matcher: Matcher): (request: NextRequest, received: ReceivedHeaders) => boolean {
  const entries = [matcher]
    .flat()
    .map((entry): MatcherEntry => (typeof entry === 'string' ? { source: entry } : entry))
    .filter(({ source }) => !source.startsWith(STANDIN_MARK))
  // Only a request shows the base path, and whether there are locales.
  const compiled = new Map<string, RegExp[]>()

  return (request, received) => {
    const { basePath, locale } = request.nextUrl
    const key = `${Boolean(locale)} ${basePath}`
    const patterns = compiled.get(key) ?? entries.map((entry) => patternOf(entry, { basePath, locale }))
    compiled.set(key, patterns)
    const paths = routedPaths(request).flatMap((path) => [path, decoded(path)])
    return entries.some(
      (entry, index) =>
        paths.some((path) => patterns[index]?.test(path)) &&
        meetsConditions(entry, (condition) => valuesOf(condition, request, received)),
    )
  }
}
