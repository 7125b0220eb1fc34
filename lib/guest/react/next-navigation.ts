/** `next/navigation`. Each hook takes its input only when it is called, so a page without it can still be reused. */
import { input } from '../inputs.js'
import { isNavigation, notFound, redirect } from '../navigation.js'
import { URLSearchParams } from '../web/url-search-params.js'
import { useServerInsertedHTML } from './inserted-html.js'

function onlyInBrowser(method: string): () => never {
  return () => {
    throw new Error(`router.${method}() works only in an event handler or an effect. During a render, use redirect().`)
  }
}

const router = {
  ...Object.fromEntries(['push', 'replace', 'refresh', 'back', 'forward'].map((name) => [name, onlyInBrowser(name)])),
  prefetch(): void {},
}

let searchParams: URLSearchParams | undefined

export const nextNavigation = {
  usePathname: (): unknown => input('path'),
  useParams: (): unknown => input('params'),
  useSearchParams(): URLSearchParams {
    // The constructor drops one leading question mark, which must not be one of the query's own.
    searchParams ??= new URLSearchParams(`?${input('search')}`)
    return searchParams
  },
  useRouter: (): object => router,
  // A plugin is below every layout, so no segment is below it.
  useSelectedLayoutSegment: (): null => null,
  useSelectedLayoutSegments: (): string[] => [],
  useServerInsertedHTML,
  redirect,
  permanentRedirect: redirect,
  notFound,
  unstable_rethrow(error: unknown): void {
    if (isNavigation(error)) throw error
  },
  RedirectType: { push: 'push', replace: 'replace' },
  ReadonlyURLSearchParams: URLSearchParams,
}
