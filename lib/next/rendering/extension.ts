import type { PagePoint } from '../../points/types.js'
import type { SegmentModule } from '../internals/next-server.js'

export const EXTENSION = Symbol.for('standin.extension')

/** What `extensible` attaches to a page. Only code from the page's own bundle can render into that page. */
export interface Extension {
  point: PagePoint
  /** The module that Next renders in place of the page's own, for one request. */
  override(page: SegmentModule): SegmentModule
  /** The module for a preview of a guarded page on its sample data. It holds nothing of the page's own. */
  sample(): SegmentModule
}

export function extensionOf(module: SegmentModule): Extension | undefined {
  // A client component is a proxy that throws when asked for a property that it lacks.
  return typeof module.default === 'function' && Object.hasOwn(module.default, EXTENSION)
    ? Reflect.get(module.default, EXTENSION)
    : undefined
}
