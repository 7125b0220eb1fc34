import { isObject, type JsonObject } from '../common/json.js'
import { didYouMean } from '../common/suggest.js'
import { quote } from '../compiler/diagnostics.js'
import type { PointDescription, SiteDescription } from '../points/description.js'
import type { PointKind } from '../points/types.js'
import { EVENT_NAME } from './capabilities.js'
import { checkFieldNames, describeValue, entriesOf, isFunction, isRecord } from './fields.js'
import type { Findings, Path } from './findings.js'
import type { Manifest, ManifestEntry } from './types.js'
import { whenFault } from './when.js'

/** The first field of each kind is required. */
const FIELDS: Record<PointKind, [string, ...string[]]> = {
  page: ['component', 'loader', 'action', 'meta', 'wholePage', 'reuseSeconds'],
  slot: ['component', 'when', 'action', 'reuseSeconds'],
  rule: ['run'],
  event: ['on'],
}
const ALL_FIELDS = Object.values(FIELDS).flat()
const CUSTOM = 'custom:'
const MOST_SECONDS = 365 * 24 * 3600

/** `points` of the definition, by ids in lower case. */
export function readEntries(points: unknown, site: SiteDescription, findings: Findings): Manifest['points'] {
  const example = `{ ${quote(site.points[0]?.id ?? 'home')}: { … } }`
  if (points === undefined || (isRecord(points) && !Object.keys(points).length)) {
    findings.fault(['points'], `extends no point. Add "points", like ${example}.`)
    return {}
  }
  const entries = new Map<string, ManifestEntry>()
  for (const [written, entry] of entriesOf(points, ['points'], example, findings)) {
    const id = written.toLowerCase()
    const path = ['points', id]
    const point = site.points.find((each) => each.id === id)
    const kind =
      point?.kind ?? (id.startsWith(CUSTOM) && EVENT_NAME.test(id.slice(CUSTOM.length)) ? 'event' : undefined)
    if (entries.has(id)) findings.fault(path, `extends "${id}" twice, in different letter cases. Remove one.`)
    if (kind) checkEntry(entry, kind, point, path, findings)
    else findings.fault(path, unknownPoint(written, site), 'unknown-point')
    if (!isRecord(entry)) continue
    entries.set(id, {
      // A stored plugin may be rebuilt after the host has removed its point.
      kind: kind ?? (entry.run ? 'rule' : entry.on ? 'event' : 'page'),
      hasAction: entry.action !== undefined,
      ...(entry.wholePage === true && { wholePage: true }),
      ...(isSeconds(entry.reuseSeconds) && { reuseSeconds: entry.reuseSeconds }),
      ...(isRecord(entry.when) && { when: entry.when as JsonObject }),
    })
  }
  return Object.fromEntries(entries)
}

function unknownPoint(written: string, { points }: SiteDescription): string {
  if (written.toLowerCase().startsWith(CUSTOM)) {
    return `listens to ${quote(written)}, which cannot name an event. Write it like "custom:review.added".`
  }
  const ids = points.map(({ id }) => id)
  const byRoute = points.find(({ route }) => route === written)
  const fix =
    didYouMean(byRoute?.id ?? written, ids) ||
    ` It has ${ids.slice(0, 20).join(', ')}${ids.length > 20 ? ' and more' : ''}.`
  return `extends ${quote(written)}, which is not a point of this site.${fix}`
}

function checkEntry(
  entry: unknown,
  kind: PointKind,
  point: PointDescription | undefined,
  path: Path,
  findings: Findings,
): void {
  const fields = FIELDS[kind]
  const [required] = fields
  const subject = `the ${kind} ${quote(path[1])}`
  if (!isRecord(entry)) {
    findings.fault(path, `gives ${subject} ${describeValue(entry)}. Write it like { ${required}: (context) => … }.`)
    return
  }
  if (entry[required] === undefined) findings.fault(path, `gives ${subject} no "${required}". Add it, as a function.`)
  checkFieldNames(entry, [...fields, ...ALL_FIELDS.filter((field) => field in entry)], path, findings)
  for (const [field, value] of Object.entries(entry)) {
    const at = [...path, field]
    if (!ALL_FIELDS.includes(field)) continue
    // A page's `meta` may be a plain object, whose fields the trial checks.
    if (field === 'meta' && kind === 'page' && isRecord(value)) continue
    if (!fields.includes(field)) {
      findings.fault(at, `gives ${subject} "${field}", which it does not take. It takes ${fields.join(', ')}.`)
    } else if (field === 'wholePage') {
      const fault = wholePageFault(value, point)
      if (fault) findings.fault(at, `gives ${subject} ${fault}`)
    } else if (field === 'reuseSeconds') {
      const fix = `Write a whole number from 1 to ${MOST_SECONDS}, which is a year.`
      if (!isSeconds(value)) findings.fault(at, `gives ${subject} ${describeValue(value)} as "reuseSeconds". ${fix}`)
    } else if (field === 'when') {
      for (const [dotted, wanted] of entriesOf(value, at, "{ 'product.tags': 'gift' }", findings)) {
        const fault = whenFault(dotted, wanted, point?.dataSchema ?? {})
        if (fault) findings.fault(at, fault)
      }
    } else if (!(field === 'component' ? isComponent(value) : isFunction(value))) {
      const given = field === 'component' && isObject(value) ? 'an element or another object' : describeValue(value)
      findings.fault(at, `gives ${subject} ${given} as "${field}". Make it a function: ${field}: () => ….`)
    }
  }
}

function isSeconds(value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= MOST_SECONDS
}

function wholePageFault(value: unknown, point: PointDescription | undefined): string | undefined {
  if (typeof value !== 'boolean') return `${describeValue(value)} as "wholePage". Write true or false.`
  if (!value || point?.allowWholePage) return undefined
  return '"wholePage", but this site always shows it inside its header and footer. Remove "wholePage".'
}

/** `memo`, `forwardRef` and `lazy` give an object around a function. So does JSX, but with `props`. */
function isComponent(value: unknown): boolean {
  return isFunction(value) || (isObject(value) && !('props' in value) && Object.values(value).some(isComponent))
}
