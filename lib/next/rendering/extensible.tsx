import { headers } from 'next/headers'
import { notFound } from 'next/navigation'
import type { ComponentType, ReactNode } from 'react'
import { StandinError } from '../../common/errors.js'
import type { PagePoint, RouteParams } from '../../points/types.js'
import { currentArrival, pageContext, visitorOf } from '../visit.js'

export interface NextPageProps {
  params: Promise<RouteParams>
  searchParams: Promise<Record<string, string | string[] | undefined>>
}

export interface Extension {
  point: PagePoint
  Page: ComponentType<NextPageProps>
}

export const EXTENSION = Symbol.for('standin.extension')

/** Applies the point's access rule to a request that the proxy did not rewrite. Without a tenant it cannot pass. */
export async function guard(point: PagePoint, props: NextPageProps): Promise<void> {
  if (!point.access) return
  const arrival = await currentArrival()
  if (!arrival && !(await headers()).has('host')) {
    throw new StandinError(
      'config-invalid',
      `The point "${point.id}" has an access rule, so its page cannot be force-static.`,
    )
  }
  if (!arrival) notFound()
  const params = Object.entries(await props.params).map(([name, value]) => [
    name,
    Array.isArray(value) ? value.map(decodeURIComponent) : decodeURIComponent(value),
  ])
  const query = Object.entries(await props.searchParams).flatMap(([name, values = []]) =>
    [values].flat().map((value) => [name, value]),
  )
  const context = pageContext(arrival, await visitorOf(arrival), Object.fromEntries(params), new URLSearchParams(query))
  if (!(await point.access(context))) notFound()
}

/** Marks a page as replaceable: `export default extensible(loginPoint, LoginPage)`. */
export function extensible<Data, Props extends object>(
  point: PagePoint<Data>,
  Page: ComponentType<Props>,
): (props: Props) => Promise<ReactNode> {
  async function ExtensiblePage(props: Props): Promise<ReactNode> {
    await guard(point, props as NextPageProps)
    return <Page {...props} />
  }
  return Object.assign(ExtensiblePage, { [EXTENSION]: { point, Page } })
}
