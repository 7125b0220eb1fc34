import { StandinError } from '../common/errors.js'
import type { PointDescription } from '../points/description.js'
import { type Change, changeTenant } from '../records/change.js'
import type { Author, Records } from '../records/types.js'
import { getPoint, type PointState } from './read.js'
import { resolverFor } from './shared/resolve.js'
import { type Activation, readActivation } from './state.js'

export interface Target {
  point: string
  /** The revision that the author last saw. When the point has moved on, the edit is refused with `conflict`. */
  revision?: number
}

export interface PointChange extends Change {
  point: PointDescription
  /** The activation as it runs, with each shared plugin at the version that the releases give this tenant. */
  activation: Activation
  /** The activation as it is stored, with each shared plugin at the version that was last chosen. */
  stored: Activation
}

/** Makes one change to one point, and gives the point as that change left it. */
export function editPoint(
  records: Records,
  by: Author,
  { point: pointId, revision }: Target,
  edit: (change: PointChange) => Promise<void>,
): Promise<PointState> {
  return changeTenant(records, by, async (change) => {
    const { point, activation: stored } = await readActivation(records, change.tx, by.tenantId, pointId)
    const activation = (await resolverFor(records, change.tx, stored)).row(stored)
    if (revision !== undefined && revision !== activation.revision) {
      throw new StandinError(
        'conflict',
        `"${point.id}" was changed meanwhile: it is at revision ${activation.revision}, not ${revision}. ` +
          'Look at it again, then repeat your change.',
      )
    }
    await edit({ ...change, point, activation, stored })
    return getPoint(records, by.tenantId, point.id, change.tx)
  })
}
