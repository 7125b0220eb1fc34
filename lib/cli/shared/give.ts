import type { Given } from '../../api/schemas/shared.js'
import { parseGrants, parseSetting } from '../author/activate.js'
import { connectToSite, type OnlineOptions } from '../author/connection.js'
import { EXIT } from '../failure.js'
import { count, type Report } from '../terminal.js'
import { parseShared, parseSlugs } from './words.js'

type Options = OnlineOptions & {
  tenants: string[]
  point?: string
  grant?: string[]
  set?: string[]
  replace?: boolean
}

/** The most that one call of the API takes. */
const AT_ONCE = 1000

export async function run(plugin: string, options: Options): Promise<Report> {
  const { api } = connectToSite(options)
  const { name, version } = parseShared(plugin)
  const { latest } = await api('GET /shared/plugins/{name}', { name })
  const settings = Object.fromEntries((options.set ?? []).map((text) => parseSetting(text, latest)))
  const terms = {
    version,
    settings,
    point: options.point,
    grant: options.grant && parseGrants(options.grant),
    replace: options.replace,
  }
  const slugs = parseSlugs(options.tenants)
  const given: Given = { point: '', activated: [], refused: [] }
  do {
    const part = await api('POST /shared/plugins/{name}/activations', {
      name,
      body: { ...terms, tenants: slugs.splice(0, AT_ONCE) },
    })
    given.point = part.point
    given.activated.push(...part.activated)
    given.refused.push(...part.refused)
  } while (slugs.length)
  return {
    json: given,
    lines: [`${name} is live at ${given.point} for ${count(given.activated.length, 'tenant')}.`],
    faults: given.refused.map(({ tenant, message }) => `${tenant}: ${message}`),
    exitCode: given.refused.length ? EXIT.conflict : undefined,
  }
}
