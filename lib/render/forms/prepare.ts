import { FORM_MARK, OUTLINE_FIELD, TICKET_FIELD } from '../../protocol/forms.js'
import type { RenderedNode } from '../types.js'
import { type Form, findForms } from './find-forms.js'
import { writeOutline } from './outline.js'
import { protectPasswords } from './passwords.js'
import { refill, type Submission } from './refill.js'

export interface FormOptions {
  pointId: string
  /** The page's public path, with the base path. */
  path: string
  /**
   * Set in a slot. Returns the ticket for a form of this host action, or of the plugin's own action if `hostAction` is
   * undefined. A form that the slot does not accept gets none.
   */
  ticketFor?(hostAction: string | undefined): string | undefined
  /** The submission that an action has just refused, which is written back into its form. */
  refused?: Submission
  /** Whether the host's Content Security Policy has a nonce. Such a policy forbids `style` attributes. */
  hasNonce: boolean
}

/** A ticket holds the slot's data, so a plugin could blow up the page by rendering thousands of forms. */
const MOST_TICKET_BYTES = 1024 * 1024

function postsToPage({ tag }: Form, path: string): boolean {
  const [target] = (tag.get('action') ?? '').split(/[?#]/)
  return tag.get('method')?.toLowerCase() === 'post' && (target === '' || target === path)
}

/** Adds the host's part to the forms in validated output that post to their own page, and keeps passwords out of URLs. */
export function prepareForms(
  given: RenderedNode[],
  options: FormOptions,
): { nodes: RenderedNode[]; hasForms: boolean } {
  const { forms: all, write } = findForms(given)
  const guarded = all.filter(protectPasswords)
  const forms = all.filter((form) => postsToPage(form, options.path))
  if (forms.length === 0) return { nodes: guarded.length > 0 ? write() : given, hasForms: false }

  const counts = new Map<string, number>()
  let ticketBytes = 0
  for (const form of forms) {
    const { tag, hostAction } = form
    const addHidden = (name: string, value: string): void =>
      void tag.first.push({ tag: 'input', props: { type: 'hidden', name, value } })
    tag.set(FORM_MARK, options.pointId)
    // A browser would encode the body in the form's charset without saying so, and the host would misread it.
    for (const spelling of ['accept-charset', 'acceptcharset']) tag.set(spelling, undefined)
    const ticket = ticketBytes < MOST_TICKET_BYTES && options.ticketFor?.(hostAction)
    if (ticket) {
      addHidden(TICKET_FIELD, ticket)
      ticketBytes += ticket.length
    }
    if (hostAction === undefined) continue
    const index = counts.get(hostAction) ?? 0
    counts.set(hostAction, index + 1)
    addHidden(OUTLINE_FIELD, writeOutline(form, index))
  }
  if (options.refused) refill(forms, options.refused, !options.hasNonce)
  return { nodes: write(), hasForms: true }
}
