/**
 * Checks where live nodes may stand. Their content is not in the guest's tree, so the checks assume the content that
 * fits in the fewest places.
 */
import type { ComponentDescription } from '../points/description.js'
import { enter, IN_HOST_FORM, IN_NOSCRIPT, IN_SVG_OR_MATH, openName, type Place, wrapped } from './nesting.js'
import { refuse } from './refuse.js'
import { FLOW_TAGS } from './tags.js'

/** What a host component is taken to hold when it does not say. */
const ANY_ELEMENTS = ['div', 'a', 'button', 'form', 'h1']

export function checkLivePlace(subject: string, { parent, content, open }: Place): void {
  if (open & IN_SVG_OR_MATH) refuse(`${subject} cannot be inside <svg> or <math>. Move it out.`)
  if (open & IN_NOSCRIPT) refuse(`${subject} cannot be inside <noscript>. Move it out.`)
  if (!content.flow) refuse(`${subject} cannot be directly inside <${parent}>. Move it out, or into a cell.`)
}

/**
 * The original always fits at the plugin's root. Deeper down, it fits only if the plugin has opened no element that
 * restricts its content, such as a `<p>` or a `<form>`.
 */
export function checkOriginalPlace(place: Place, root: Place): void {
  if (place === root) return
  checkLivePlace('<Original />', place)
  if (!root.content.flow) refuse(`<Original /> belongs directly in <${root.parent}> here. Put nothing around it.`)
  const added = place.open & ~root.open
  if (added || !place.content.tags.has('h1')) {
    const around = added ? openName(added) : `<${place.parent}>`
    refuse(`<Original /> cannot be inside ${around}, because it may hold elements that cannot. Use <div>.`)
  }
}

/** Checks that the component may stand at `place`, and gives the place of its children. */
export function enterHostComponent({ name, elements }: ComponentDescription, place: Place): Place {
  const subject = `<Host.${name}>`
  checkLivePlace(subject, place)
  let inner = wrapped(place, 0)
  for (const tag of (elements ?? ANY_ELEMENTS).filter((name) => FLOW_TAGS.has(name))) {
    let entered: Place
    try {
      entered = enter(place, tag)
    } catch {
      refuse(`${subject} may hold <${tag}>, which cannot be here in <${place.parent}>. Move it out.`)
    }
    // The children may be inside any element that the component names. Without names, they are as in a <div>.
    if (!elements || !entered.content.flow) continue
    const stricter = entered.content.tags.has('h1') ? inner : entered
    inner = wrapped(stricter, inner.open | entered.open | (tag === 'form' ? IN_HOST_FORM : 0))
  }
  return inner
}
