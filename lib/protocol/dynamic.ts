/** `next/dynamic`, for the guest's React and the browser's. Both need the same components, or `useId` would differ. */

type Props = Record<string, unknown>
type Component = (props: Props) => unknown

interface ReactLike {
  Suspense: unknown
  createElement(type: never, props: never): unknown
  lazy(load: () => never): unknown
  useSyncExternalStore(subscribe: () => () => void, inBrowser: () => boolean, onServer: () => boolean): unknown
}

type Loader = (() => unknown) | Promise<unknown>

export interface Options {
  ssr?: boolean
  loading?: unknown
  loader?: Loader
}

/** What `dynamic(…, { ssr: false })` renders in place of `content`, which is the usual element. */
export type OnlyInBrowser = (content: unknown, load: () => Promise<unknown>, props: Props, fallback: unknown) => unknown

const neverChanges = (): (() => void) => () => {}

export function createDynamic(
  react: ReactLike,
  onlyInBrowser: OnlyInBrowser = (content) => content,
): { dynamic(first: Loader | Options, second?: Options): Component; BrowserOnly: Component } {
  const element = (type: unknown, props: object): unknown => react.createElement(type as never, props as never)

  /** Shows `fallback` on the server and during hydration. */
  function BrowserOnly({ fallback = null, children }: Props): unknown {
    const isMounted = react.useSyncExternalStore(
      neverChanges,
      () => true,
      () => false,
    )
    return isMounted ? element(react.Suspense, { fallback, children }) : fallback
  }

  function dynamic(first: Loader | Options, second?: Options): Component {
    const given = typeof first === 'function' || 'then' in first ? { loader: first } : first
    const { loader, loading, ssr = true }: Options = { ...given, ...second }
    async function load(): Promise<unknown> {
      const loaded = await (typeof loader === 'function' ? loader() : loader)
      return Object(loaded).default ?? loaded
    }
    const Lazy = react.lazy(() => load().then((component) => ({ default: component })) as never)

    return function Dynamic(props) {
      const fallback = loading ? element(loading, { isLoading: true, pastDelay: true, error: null }) : null
      const children = element(Lazy, props)
      if (!ssr) return onlyInBrowser(element(BrowserOnly, { fallback, children }), load, props, fallback)
      return loading ? element(react.Suspense, { fallback, children }) : children
    }
  }

  return { dynamic, BrowserOnly }
}
