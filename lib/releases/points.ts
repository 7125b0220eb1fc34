import { StandinError } from '../common/errors.js'
import { didYouMean } from '../common/suggest.js'
import { quote } from '../compiler/diagnostics.js'
import { EVENT_NAME } from '../inspect/capabilities.js'
import type { PointDescription, SiteDescription } from '../points/description.js'

const CUSTOM = 'custom:'

/** A point of the host, or an event that plugins emit. */
export function findPoint(site: SiteDescription, id: string): PointDescription | undefined {
  if (id.startsWith(CUSTOM) && EVENT_NAME.test(id.slice(CUSTOM.length))) {
    return { id, kind: 'event', description: "An event that this site's plugins emit.", dataSchema: {}, sample: null }
  }
  return site.points.find((point) => point.id === id)
}

/** Stands for a point that the host has removed, so that an admin can still see and clear its activation. */
export function retiredPoint(id: string): PointDescription {
  const description = 'The site no longer has this point. Its plugins do not run.'
  return { id, kind: 'slot', description, dataSchema: {}, sample: null }
}

export function noSuchPoint(site: SiteDescription, id: string): StandinError {
  const hint = didYouMean(
    id,
    site.points.map((point) => point.id),
  )
  return new StandinError('not-found', `${quote(id)} is not a point of this site.${hint}`)
}
