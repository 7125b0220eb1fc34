import type { Selector, SelectorComponent } from 'lightningcss'

const SCOPE: SelectorComponent = { type: 'pseudo-class', kind: 'scope' }

/** As specific as the `html` or `body` that it replaces. */
const SCOPE_ELEMENT: Selector = [
  { type: 'type', name: 'standin-scope' },
  { type: 'pseudo-class', kind: 'where', selectors: [[SCOPE]] },
]

function isPageElement(component: SelectorComponent): boolean {
  return component.type === 'type' && /^(html|body)$/i.test(component.name)
}

function isRoot(component: SelectorComponent): boolean {
  if (component.type !== 'pseudo-class') return isPageElement(component)
  return component.kind === 'root' || (component.kind === 'host' && !component.selectors)
}

function nested(component: SelectorComponent): Selector[] {
  const isList = component.type === 'pseudo-class' && (component.kind === 'is' || component.kind === 'where')
  return isList ? component.selectors : []
}

export function namesRoot(selector: Selector): boolean {
  return selector.some((component) => isRoot(component) || nested(component).some(namesRoot))
}

/** Makes `:root`, `:host`, `html` and `body` mean the element around the plugin's output. */
export function rootToScope(selector: Selector): Selector {
  const [first, combinator, third] = selector
  const joined = combinator?.type === 'combinator' && /^(descendant|child)$/.test(combinator.value)
  // `html body` is one element here.
  if (first && third && joined && isRoot(first) && isRoot(third)) return rootToScope(selector.slice(2))
  return selector.flatMap((component) => {
    if (isRoot(component)) return isPageElement(component) ? SCOPE_ELEMENT : SCOPE
    const selectors = nested(component).map(rootToScope)
    return selectors.length ? ({ ...component, selectors } as SelectorComponent) : component
  })
}
