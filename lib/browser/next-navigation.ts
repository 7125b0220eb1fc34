/** `next/navigation` in browser code. Next's own needs the contexts of the host's root, which an island does not have. */
import { createContext, useContext } from 'react'

export interface Router {
  push(href: string, options?: { scroll?: boolean }): void
  replace(href: string, options?: { scroll?: boolean }): void
  refresh(): void
}

/** Where the visitor is, as the host's root has it. */
export interface Route {
  pathname: string
  params: object
  searchParams: URLSearchParams
}

/** Roots that a plugin creates for itself have no provider above them, and get the route that was shown last. */
export const RouteContext = createContext<Route | null>(null)
let lastRoute: Route

export function noteRoute(route: Route): void {
  lastRoute = route
}

const useRoute = (): Route => useContext(RouteContext) ?? lastRoute

/** Thrown by `redirect()`, to stop the code that called it. The navigation has begun by then. */
export class Redirected extends Error {}

export function nextNavigation(router: Router): Record<string, unknown> {
  function redirect(href: string, type: 'push' | 'replace' = 'replace'): never {
    // The router cannot be told anything while React is rendering.
    setTimeout(() => router[type](href))
    throw new Redirected(`Redirected to ${href}`)
  }
  return {
    usePathname: () => useRoute().pathname,
    useParams: () => useRoute().params,
    useSearchParams: () => useRoute().searchParams,
    useRouter: () => router,
    useSelectedLayoutSegment: () => null,
    useSelectedLayoutSegments: () => [],
    useServerInsertedHTML() {},
    redirect,
    permanentRedirect: redirect,
    notFound(): never {
      throw new Error('notFound() works only on the server. Call it in the loader, or during the first render.')
    },
    unstable_rethrow(error: unknown) {
      if (error instanceof Redirected) throw error
    },
    RedirectType: { push: 'push', replace: 'replace' },
    ReadonlyURLSearchParams: URLSearchParams,
  }
}
