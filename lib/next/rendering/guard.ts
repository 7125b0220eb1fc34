import { headers } from 'next/headers'
import { notFound } from 'next/navigation'
import { StandinError } from '../../common/errors.js'
import type { PagePoint, RouteParams } from '../../points/types.js'
import { refuseForOutage } from '../outage.js'
import { anyRequest, currentRequest, pageContext, visitorOf } from '../visit.js'

export interface NextPageProps {
  params: Promise<RouteParams>
  searchParams: Promise<Record<string, string | string[] | undefined>>
}

/** Applies the point's access rule to the original. */
export async function guard(point: PagePoint, props: NextPageProps): Promise<void> {
  if (!point.access) return
  if ((await anyRequest())?.claim) await refuseForOutage()
  const open = await currentRequest()
  if (!open && !(await headers()).has('host')) {
    throw new StandinError(
      'config-invalid',
      `The point "${point.id}" has an access rule, so its page cannot be force-static.`,
    )
  }
  const params = Object.entries(await props.params).map(([name, value]) => [
    name,
    Array.isArray(value) ? value.map(decodeURIComponent) : decodeURIComponent(value),
  ])
  const query = Object.entries(await props.searchParams).flatMap(([name, values = []]) =>
    [values].flat().map((value) => [name, value]),
  )
  const address = { params: Object.fromEntries(params), query: new URLSearchParams(query) }
  const isAllowed = open
    ? await point.access({ ...pageContext(open, await visitorOf(open)), ...address })
    : await point.accessWithoutTenant?.(address)
  if (!isAllowed) notFound()
}
