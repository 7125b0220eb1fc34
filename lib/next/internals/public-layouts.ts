/** Takes out of a route's tree everything that a visitor may see only after passing the page's access rule. */
import type { LoaderTree, ModuleLoader, SegmentModule } from './next-server.js'

export interface Concealment {
  /** The pages that anyone may see, as `app` spells them with groups: `/(site)/login/page`. */
  publicPages: string[]
  /** What stands in for a layout or a template, for a root layout, and for the default of a parallel route. */
  standIns: Record<'layout' | 'rootLayout' | 'defaultPage', SegmentModule>
}

const loading = (loader: ModuleLoader, module: SegmentModule): ModuleLoader =>
  loader.with(0, () => module) as ModuleLoader

/**
 * A layout stays if it is the one in `app` itself, which every 404 shows, or if it also wraps a public page. The others
 * never run. Their files keep their names, by which Next finds their CSS. Pages are left to the caller.
 */
export function withPublicLayouts(tree: LoaderTree, { publicPages, standIns }: Concealment): LoaderTree {
  /** `folder` is undefined inside a parallel route, where nothing counts as public. */
  function conceal(
    [segment, children, modules, ...rest]: LoaderTree,
    folder: string | undefined,
    hasRoot: boolean,
  ): LoaderTree {
    const { layout, template, defaultPage, metadata: _metadata, ...others } = modules
    const isPublic = folder === '/' || (folder !== undefined && publicPages.some((page) => page.startsWith(folder)))
    const concealed = {
      ...others,
      ...(layout && { layout: loading(layout, hasRoot ? standIns.layout : standIns.rootLayout) }),
      ...(template && { template: loading(template, standIns.layout) }),
      ...(defaultPage && { defaultPage: loading(defaultPage, standIns.defaultPage) }),
    }
    const branches = Object.entries(children).map(([name, child]) => {
      const inner = folder && name === 'children' ? `${folder}${child[0]}/` : undefined
      return [name, conceal(child, inner, hasRoot || Boolean(layout))]
    })
    return [segment, Object.fromEntries(branches), isPublic ? modules : concealed, ...rest]
  }
  return conceal(tree, '/', false)
}
