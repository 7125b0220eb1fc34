/** The components of `standin/plugin`. */
import { anchorProps } from '../../protocol/props.js'
import {
  HOST_ACTION,
  HOST_COMPONENT,
  ISLAND,
  LINK,
  LIST,
  ORIGINAL,
  type WireList,
  type WireNode,
} from '../../protocol/tree.js'
import { islandNames } from '../client/exports.js'
import { walkServerCode } from '../client/roots.js'
import { cloneElement, isValidElement, jsx, type Props } from './element.js'
import { findNonJson, wireProps } from './props.js'
import { newIdPrefix, scope } from './scope.js'
import { walkFrom } from './tasks.js'
import { refused, Wired, walk } from './walk.js'

type PluginComponent = (props: Props) => unknown

function notJson(subject: string, props: Props): WireNode | undefined {
  const path = findNonJson(props, '')
  if (path === undefined) return undefined
  const fix = 'Pass only text, numbers, booleans, null, arrays and plain objects.'
  return refused('output-invalid', `The prop "${path}" of ${subject} is not JSON. ${fix}`)
}

function Original(): unknown {
  return new Wired(() => [ORIGINAL], true)
}

function Link({ legacyBehavior, ...props }: Props): unknown {
  const { prefetch, replace, scroll, children } = props
  let anchor = anchorProps(props)
  if (legacyBehavior && isValidElement(children)) {
    const child = cloneElement(children, { href: anchor.href })
    if (child.type !== 'a') return child
    anchor = child.props
  }
  if (scope.island) return jsx('a', anchor)
  return new Wired(() => [LINK, wireProps({ ...anchor, prefetch, replace, scroll }), walk(anchor.children)])
}

function Form({ action, children, ...rest }: Props): unknown {
  const { refusal, island } = scope
  const props = { ...rest, method: typeof action === 'string' ? 'post' : (rest.method ?? 'post') }
  if (typeof action !== 'string') return jsx('form', { ...props, action, children: [null, null, children] })
  const alert: WireNode = refusal?.action === action ? ['p', { role: 'alert' }, refusal.error] : null
  // Where the browser does not know of the refusal, it has to stay out of what is hydrated.
  const isApart = island && !island.knowsRefusal
  if (isApart) island.before.push(alert)
  const fields = [isApart ? null : new Wired(() => alert), new Wired(() => [HOST_ACTION, action]), children]
  return jsx('form', { ...props, children: fields })
}

function hostComponent(name: string): PluginComponent {
  return ({ children, ...props }) =>
    new Wired(() => notJson(`<Host.${name}>`, props) ?? [HOST_COMPONENT, name, props, walkServerCode(children)], true)
}

const Host = new Proxy({} as Record<string | symbol, PluginComponent>, {
  get(made, name): PluginComponent | undefined {
    if (typeof name === 'string') made[name] ??= hostComponent(name)
    return made[name]
  },
})

/** An island is a root of its own, as it is in the browser: no context reaches it, and its ids start anew. */
function walkIsland(component: unknown, name: string, given: Props): WireNode {
  const props = JSON.parse(JSON.stringify(given))
  const idPrefix = newIdPrefix()
  const before: WireList = [LIST]
  const root = { ...scope, provided: null, idPrefix, island: { before } }
  const node: WireNode = [ISLAND, name, props, walkFrom(root, '', () => walk(jsx(component, { ...props }))), idPrefix]
  return [LIST, before, node]
}

/** Marks a component as an island. The compiler adds the argument `name` to each call. */
function island(component: unknown, name = ''): PluginComponent {
  function Island(props: Props): unknown {
    if (scope.island) return jsx(component, props)
    return new Wired(() => notJson(`the island ${name}`, props) ?? walkIsland(component, name, props), true)
  }
  islandNames.set(Island, name)
  return Island
}

export const pluginComponents = { Original, Link, Form, Host, island }
