import { z } from 'zod'
import { StandinError } from '../common/errors.js'
import type { Point } from './types.js'

/** The only way from the host's data to a plugin: whatever the point's schema does not name is dropped here. */
export function parsePointData(point: Point, data: unknown): unknown {
  if (!point.data) return {}
  const parsed = point.data.safeParse(data)
  if (parsed.success) return parsed.data
  throw new StandinError(
    'data-invalid',
    `The data of the point "${point.id}" does not fit its schema:\n${z.prettifyError(parsed.error)}`,
  )
}
