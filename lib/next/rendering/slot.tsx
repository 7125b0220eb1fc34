import { type ReactNode, Suspense } from 'react'
import type { SlotPoint } from '../../points/types.js'
import { readBuild } from '../build.js'
import { standin } from '../standin.js'
import { activeSlot } from './active-slot.js'
import { pluginOutput } from './plugin-output.js'
import { postNotice } from './post-notice.js'
import { previewNotice } from './preview-notice.js'
import { slotBudget } from './slot-budget.js'
import { slotForms } from './slot-forms.js'

type SlotProps<Data> = {
  point: SlotPoint<Data>
  /** What the slot shows when no plugin fills it. */
  children?: ReactNode
} & (Record<string, never> extends NoInfer<Data> ? { data?: NoInfer<Data> } : { data: NoInfer<Data> })

async function SlotContent<Data>({ point, data, children }: SlotProps<Data>): Promise<ReactNode> {
  const slot = await activeSlot(point as SlotPoint, data)
  if (!slot) return children
  const { open, visit } = slot
  const { log } = standin().server
  const forms = slotForms(open, visit, point as SlotPoint, data)
  const fits = slotBudget(open.tenant.limits)
  let shown: ReactNode
  for (const { plugin, output } of slot.start(forms.postedTo)) {
    const rendered = await output()
    if (!rendered?.nodes.length) continue
    if (!fits(rendered)) {
      log.warn({ tenant: open.tenant.slug, point: point.id, plugin: plugin.name }, "A slot's output passed its limits")
      break
    }
    const ofForms = { pointId: point.id, ticketFor: forms.tickets(plugin), refused: forms.postedTo(plugin).refused }
    shown = (
      <>
        {rendered.usesOriginal ? null : shown}
        {await pluginOutput(open, plugin, rendered, shown ?? children, ofForms)}
      </>
    )
  }
  return (
    <>
      {postNotice(forms.notice)}
      {shown ?? children}
      {previewNotice(open)}
    </>
  )
}

/**
 * Renders the tenant's plugins in the admin's order. One that renders `<Original />` wraps all that came before it; one
 * that does not follows the plugins before it. One that fails or renders nothing is left out.
 */
export async function Slot<Data>(props: SlotProps<Data>): Promise<ReactNode> {
  if (!readBuild().hasShells) return SlotContent(props)
  const Content = (): Promise<ReactNode> => SlotContent(props)
  // All tenants share a page's shell, so it holds the default, and the slot is filled for each request.
  return (
    <Suspense fallback={props.children}>
      <Content />
    </Suspense>
  )
}
