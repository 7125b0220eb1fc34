import { createElement, type FunctionComponent, type ReactNode } from 'react'
import type { HostComponent } from '../../points/types.js'
import { standin } from '../standin.js'

export const isClientComponent = ({ component }: HostComponent): boolean =>
  Reflect.get(component, '$$typeof') === Symbol.for('react.client.reference')

/**
 * Renders a host component with the props that a plugin chose. A server component is called here, so that props which
 * make it throw cost the page that component and no more.
 */
export async function renderHostComponent(
  { name, props: schema, component }: HostComponent,
  given: unknown,
  children: ReactNode,
): Promise<ReactNode> {
  try {
    const props = { ...(schema.parse(given) as object), children }
    const isServerFunction = typeof component === 'function' && !('$$typeof' in component)
    if (!isServerFunction) return createElement(component, props)
    return await standin().withRequestVisible(() => (component as FunctionComponent)(props))
  } catch (error) {
    standin().server.log.warn({ err: error, component: name }, "A host component failed on a plugin's props")
    return null
  }
}
