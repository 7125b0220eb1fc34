/** What a client component gets of the props of a page or a slot. All of it is written into the page. */
import type { Props, Untrusted } from '../react/element.js'

const PUBLIC_PROPS = ['data', 'settings', 'tenant', 'user', 'request', 'loaded', 'result']

/** The headers and the body stay behind: a form may hold a password. */
const PUBLIC_REQUEST = ['method', 'path', 'params', 'query', 'locale']

function pick(from: Props, names: string[]): Props {
  return Object.fromEntries(names.map((name) => [name, from[name]]))
}

/** `read` names the props that the component uses, where the compiler could tell. */
export function clientProps(context: Props, read = PUBLIC_PROPS): Props {
  return pick(
    context,
    PUBLIC_PROPS.filter((name) => read.includes(name)),
  )
}

/**
 * For the settings and the request, a function that gives the part which browsers may have. They are found by identity,
 * whichever prop holds them.
 */
export function publicForms({ settings, request }: Props, schemas: Untrusted): Map<unknown, () => Props> {
  const isPublic = (name: string): boolean => !schemas?.[name]?.secret
  return new Map([
    [settings, () => pick(settings, Object.keys(settings).filter(isPublic))],
    [request, () => pick(request, PUBLIC_REQUEST)],
  ])
}
