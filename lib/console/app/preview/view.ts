import { useState } from 'react'
import type { PreviewLink } from '../../../api/schemas/plugins.js'
import type { Choice, Point } from '../../../api/schemas/points.js'
import { isSameJson } from '../../../common/json.js'
import { api } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { type Latest, useLatest } from './use-latest.js'

/** How the admin looks at a preview. */
export interface View {
  width: 'desktop' | 'phone'
  data: 'live' | 'sample'
  /** The path to show. Without one, the preview shows the point's own page. */
  path?: string
  /** Counts the times that the admin has asked for the page again. */
  reloads: number
}

export type ViewState = [view: View, change: (changed: Partial<View>) => void]

/** The options of a preview link that is made for other people. */
export type Sharing = Pick<View, 'data' | 'path'> & { minutes: number }

export const hasPage = ({ kind }: Point): boolean => kind === 'page' || kind === 'slot'

/** Whether sample data makes a difference. It does only for a point that has an access rule or data. */
export const hasSample = (point: Point): boolean =>
  hasPage(point) && (point.guarded === true || !isSameJson(point.sample, {}))

/** A view starts on sample data, since the frame has neither a cart nor a signed-in visitor. */
export function useView(points: Point[]): ViewState {
  const [chosen, setChosen] = useState<Partial<View>>({})
  const view: View = { width: 'desktop', data: points.some(hasSample) ? 'sample' : 'live', reloads: 0, ...chosen }
  return [view, (changed) => setChosen((before) => ({ ...before, ...changed }))]
}

export type Previewed = Omit<Choice, 'grant'>[]

/** Long enough for a frame that is left open through a working day. */
const EDITING_MINUTES = 12 * 60

export function createPreview(
  tenant: string,
  point: Point,
  plugins: Previewed,
  options: Sharing & { editing?: true; replaces?: string },
): Promise<PreviewLink> {
  return api('POST /tenants/{tenant}/previews', { tenant, body: { point: point.id, plugins, exact: true, ...options } })
}

/** Gives the frame a preview link, and a new one whenever `plugins` change. It waits while they are undefined. */
export function usePreviewLink(point: Point, plugins: Previewed | undefined, view: View): Latest<PreviewLink> {
  const { tenant } = useTenant()
  const { data, path, reloads } = view
  return useLatest<PreviewLink>(
    plugins && hasPage(point) ? JSON.stringify([plugins, data, path, reloads]) : undefined,
    (previous) => {
      const options = { data, path, minutes: EDITING_MINUTES, editing: true, replaces: previous?.token } as const
      return createPreview(tenant, point, plugins ?? [], options)
    },
    { pauseMs: 120, longestMs: 600 },
  )
}
