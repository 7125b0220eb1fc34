/** The browser's side of `protocol/outlets.ts`. The host's root renders into boxes, which the plugin's outlets take in. */
import {
  createContext,
  createElement,
  type ReactNode,
  type RefObject,
  Suspense,
  useContext,
  useLayoutEffect,
  useRef,
  useState,
} from 'react'
import { createPortal } from 'react-dom'
import { OUTLET_MARK, OUTLET_TAG } from '../protocol/outlets.js'
import { SEAM_TAG } from './outlet-markup.js'

type Field = HTMLInputElement

const UNTOUCHED = { __html: '' }

/**
 * The elements into which the host's root renders one island's live nodes. A box keeps its content, with its state,
 * while no outlet shows it.
 */
export class Boxes {
  readonly #all: HTMLElement[] = []

  at(index: number): HTMLElement {
    if (!this.#all[index]) {
      this.#all[index] = document.createElement('standin-box')
      this.#all[index].style.display = 'contents'
    }
    return this.#all[index]
  }

  fill = (outlet: HTMLElement | null): void => {
    if (!outlet) return
    // A policy with a nonce has made the browser ignore the `style` attribute.
    outlet.style.display = 'contents'
    const box = this.at(Number(outlet.getAttribute(OUTLET_MARK)))
    if (box.parentNode !== outlet) outlet.replaceChildren(box)
  }

  /**
   * Fills the outlets in a container. It skips those of an island that is nested in an outlet, since that island fills
   * its own.
   */
  fillAll = (container: HTMLElement | null): void => {
    const outer = container?.closest(OUTLET_TAG) ?? null
    for (const outlet of container?.querySelectorAll<HTMLElement>(OUTLET_TAG) ?? []) {
      if (outlet.parentElement?.closest(OUTLET_TAG) === outer) this.fill(outlet)
    }
  }
}

export const BoxesContext = createContext<Boxes | null>(null)

/** An outlet, as the plugin's root renders it. React leaves its content alone. */
export function Outlet({ index }: { index: number }): ReactNode {
  const ref = useContext(BoxesContext)?.fill
  return createElement(OUTLET_TAG, {
    [OUTLET_MARK]: index,
    ref,
    dangerouslySetInnerHTML: UNTOUCHED,
    suppressHydrationWarning: true,
  })
}

const fieldsIn = (container: Element): Field[] => [
  ...container.querySelectorAll<Field>(`${OUTLET_TAG} :is(input:not([type=hidden], [type=file]), textarea, select)`),
]

/**
 * Renders the live nodes from the host's root into their boxes. A portal cannot be hydrated, so the server's HTML is
 * replaced, and what was typed into it is copied over.
 */
export function OutletContents({
  boxes,
  island,
  outlets,
}: {
  boxes: Boxes
  island: RefObject<HTMLElement | null>
  outlets: ReactNode[]
}): ReactNode {
  const [isMounted, setMounted] = useState(false)
  const replaced = useRef<{ fields: Field[]; focused: Element | null }>(null)

  useLayoutEffect(() => {
    const container = island.current as HTMLElement
    if (!isMounted) {
      replaced.current ??= { fields: fieldsIn(container), focused: document.activeElement }
      for (const seam of container.querySelectorAll(SEAM_TAG)) seam.remove()
      boxes.fillAll(container)
      setMounted(true)
      return
    }
    for (const [index, field] of fieldsIn(container).entries()) {
      const old = replaced.current?.fields[index]
      if (old?.name !== field.name) continue
      Object.assign(field, { value: old.value }, 'checked' in old && { checked: old.checked })
      if (old === replaced.current?.focused) field.focus()
    }
    replaced.current = null
  }, [boxes, island, isMounted])

  return isMounted && outlets.map((node, index) => createPortal(<Suspense>{node}</Suspense>, boxes.at(index), index))
}
