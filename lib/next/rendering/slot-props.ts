import type { HostComponent, SlotPoint } from '../../points/types.js'
import type { RenderedNode } from '../../render/types.js'
import { activeSlot } from './active-slot.js'
import { reportAfter } from './preview-notice.js'

function propsIn(nodes: RenderedNode[], name: string): unknown[] {
  return nodes.flatMap((node) => {
    if (typeof node === 'string' || !('children' in node)) return []
    return node.kind === 'host' && node.name === name ? [node.props] : propsIn(node.children ?? [], name)
  })
}

async function runForProps(point: SlotPoint<Record<string, never>>, component: HostComponent): Promise<unknown> {
  const slot = await activeSlot(point, undefined)
  if (!slot) return undefined
  const outputs = await Promise.all(slot.start().map((run) => run.output()))
  const read = outputs
    .flatMap((output) => propsIn(output?.nodes ?? [], component.name))
    .map((props) => component.props.safeParse(props))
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
