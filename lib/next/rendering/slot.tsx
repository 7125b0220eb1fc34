import { type ReactNode, Suspense } from 'react'
import type { SlotPoint } from '../../points/types.js'
import { readBuild } from '../build.js'
import { addPart } from '../kept/parts.js'
import { standin } from '../standin.js'
import { currentRequest, visitOf } from '../visit.js'
import { hostFailed } from './host-failure.js'
import { pluginOutput } from './plugin-output.js'
import { postNotice } from './post-notice.js'
import { previewNotice } from './preview-notice.js'
import { slotBudget } from './slot-budget.js'
import { slotForms } from './slot-forms.js'

type SlotProps<Data> = {
  point: SlotPoint<Data>
  /** The default. */
  children?: ReactNode
} & (Record<string, never> extends NoInfer<Data> ? { data?: NoInfer<Data> } : { data: NoInfer<Data> })

async function SlotContent<Data>({ point, data, children }: SlotProps<Data>): Promise<ReactNode> {
  const open = await currentRequest()
  if (!open) return children
  const { runtime, log } = standin().server
  const plugins = runtime.slotPlugins(open, point, data)
  if (plugins.length === 0) return children

  const parts = plugins.map((plugin) => ({ plugin, part: addPart(open) }))
  const visit = await visitOf(open).catch((error) => hostFailed(point, error))
  if (!visit) return children
  const forms = slotForms(open, visit, point as SlotPoint, data)
  const runs = parts.map(({ plugin, part }) => {
    const { result, refusal } = forms.postedTo(plugin)
    return { plugin, part, running: runtime.render(visit, point, plugin, { data, result, refusal }) }
  })
  const fits = slotBudget(open.tenant.limits)
  let shown: ReactNode
  for (const { plugin, part, running } of runs) {
    const outcome = await running
    if (outcome.type !== 'rendered') continue
    part.reuse = outcome.reuse
    if (outcome.nodes.length === 0) continue
    if (!fits(outcome)) {
      log.warn({ tenant: open.tenant.slug, point: point.id, plugin: plugin.name }, "A slot's output passed its limits")
      break
    }
    const ofForms = { pointId: point.id, ticketFor: forms.tickets(plugin), refused: forms.postedTo(plugin).refused }
    shown = (
      <>
        {outcome.usesOriginal ? null : shown}
        {await pluginOutput(open, plugin, outcome, shown ?? children, ofForms)}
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
