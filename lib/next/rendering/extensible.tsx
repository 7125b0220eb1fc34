import { type ComponentType, type ReactNode, Suspense } from 'react'
import type { PagePoint } from '../../points/types.js'
import { readBuild } from '../build.js'
import { EXTENSION, type Extension } from './extension.js'
import { guard, type NextPageProps } from './guard.js'
import { overridePage } from './override-page.js'

/**
 * Next gives a page that says `'use cache'` special props, which keep the query out of its cache key. It knows such a
 * page by these marks of React's, so a component that passes its props on to that page must bear them too.
 */
function cacheMarksOf(Page: object): object {
  const { $$typeof } = Page as { $$typeof?: symbol }
  return $$typeof === Symbol.for('react.server.reference') ? { $$typeof, $$id: Reflect.get(Page, '$$id') } : {}
}

function HiddenOriginal(): ReactNode {
  return <p>The site's own page goes here. It is left out on sample data, because not everyone may see it.</p>
}

/**
 * Marks a page as replaceable: `export default extensible(loginPoint, LoginPage)`.
 *
 * The component that this returns never shows a plugin, so Next may cache what it renders for all tenants.
 */
export function extensible<Data, Props extends object>(
  point: PagePoint<Data>,
  Page: ComponentType<Props>,
): (props: Props) => Promise<ReactNode> {
  async function GuardedPage(props: Props): Promise<ReactNode> {
    await guard(point, props as NextPageProps)
    return <Page {...props} />
  }

  async function ExtensiblePage(props: Props): Promise<ReactNode> {
    if (!point.access || !readBuild().hasShells) return GuardedPage(props)
    // Next requires a shell. `routePage` never serves it, because its status could not become a 404 or a redirect.
    return (
      <Suspense>
        <GuardedPage {...props} />
      </Suspense>
    )
  }

  const extension: Extension = {
    point,
    override(module) {
      const replaced = overridePage(point, Page as unknown as ComponentType<NextPageProps>, module)
      Object.assign(replaced.default as object, cacheMarksOf(Page))
      return replaced
    },
    sample: () => overridePage(point, HiddenOriginal, {}, { skipsGuard: true }),
  }
  return Object.assign(ExtensiblePage, cacheMarksOf(Page), { [EXTENSION]: extension })
}
