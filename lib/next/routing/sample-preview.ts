/**
 * A guarded page, previewed on its sample data. The access rule is not asked, so nothing that it protects may run: not
 * the original, its metadata or `load`, no parallel route, and no layout that public pages lack.
 */
import { createElement, type ReactNode } from 'react'
import type { PagePoint } from '../../points/types.js'
import type { TenantRequest } from '../../server/open-requests.js'
import type { FreshRender } from '../internals/fresh-render.js'
import type { RoutedPage } from '../internals/routed-page.js'
import { extensionOf } from '../rendering/extension.js'
import { standin } from '../standin.js'

interface LayoutProps {
  children: ReactNode
}

const EMPTY_PAGE = { default: (): ReactNode => null }

const STAND_INS = {
  layout: { default: ({ children }: LayoutProps): ReactNode => children },
  rootLayout: {
    default: ({ children }: LayoutProps): ReactNode =>
      createElement('html', null, createElement('body', null, children)),
  },
  defaultPage: EMPTY_PAGE,
}

/** Whether this is a preview on sample data that skips the access rule. A POST never skips it. */
export function passesGuardOnSample(point: PagePoint, { preview, kindOfPost }: TenantRequest): boolean {
  return Boolean(point.access && preview?.samples?.has(point.id) && !kindOfPost)
}

export function sampleRender(page: RoutedPage, point: PagePoint): FreshRender {
  const { points } = standin().server.config
  const publicPages = points.flatMap((each) => (each.kind === 'page' && !each.access ? page.filesOf(each.route) : []))
  return {
    replacePage(module) {
      const extension = extensionOf(module)
      return extension?.point.id === point.id ? extension.sample() : EMPTY_PAGE
    },
    conceal: { publicPages, standIns: STAND_INS },
    waitFor: 'everything',
  }
}
