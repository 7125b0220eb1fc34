import type { HostComponent, SlotPoint } from '../../points/types.js'
import type { RenderedNode } from '../../render/types.js'
import { addPart } from '../kept/parts.js'
import { standin } from '../standin.js'
import { currentRequest, visitOf } from '../visit.js'
import { hostFailed } from './host-failure.js'
import { reportAfter } from './preview-notice.js'

function propsIn(nodes: RenderedNode[], name: string): unknown[] {
  return nodes.flatMap((node) => {
    if (typeof node === 'string' || !('children' in node)) return []
    return node.kind === 'host' && node.name === name ? [node.props] : propsIn(node.children ?? [], name)
  })
}

async function runForProps(point: SlotPoint<Record<string, never>>, component: HostComponent): Promise<unknown> {
  const open = await currentRequest()
  if (!open) return undefined
  const { runtime } = standin().server
  const parts = runtime.slotPlugins(open, point, undefined).map((plugin) => ({ plugin, part: addPart(open) }))
  const visit = parts.length > 0 && (await visitOf(open).catch((error) => hostFailed(point, error)))
  if (!visit) return undefined
  const given = await Promise.all(
    parts.map(async ({ plugin, part }) => {
      const outcome = await runtime.render(visit, point, plugin, { data: undefined })
      if (outcome.type !== 'rendered') return []
      part.reuse = outcome.reuse
      return propsIn(outcome.nodes, component.name)
    }),
  )
  const read = given.flat().map((props) => component.props.safeParse(props))
  return read.findLast(({ success }) => success)?.data
}

/**
 * Runs a slot's plugins for values instead of markup: it gives the props of the last `<Host.Name>` that they render, as
 * that component's schema reads them. Undefined when there is none. The host can use them where no slot could stand, such
 * as in metadata or on `<html>`. Pages stay prerendered exactly as they do with a `<Slot>`.
 */
export async function slotProps(point: SlotPoint<Record<string, never>>, component: HostComponent): Promise<unknown> {
  return reportAfter(runForProps(point, component))
}
