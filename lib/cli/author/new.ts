import { existsSync } from 'node:fs'
import { StandinError } from '../../common/errors.js'
import { didYouMean } from '../../common/suggest.js'
import { NAME, NAME_RULE } from '../../inspect/metadata.js'
import { pluginTemplate } from '../../points/template.js'
import { usageError } from '../failure.js'
import { writeWhole } from '../files.js'
import type { Report } from '../terminal.js'
import { connect, type OnlineOptions } from './connection.js'
import { setUpProject } from './types.js'

export async function run(pointId: string, given: string | undefined, options: OnlineOptions): Promise<Report> {
  const connection = connect(options)
  const site = await connection.api('GET /tenants/{tenant}/site', { tenant: connection.tenant })
  const point = site.points.find(({ id, route }) => id === pointId.toLowerCase() || route === pointId)
  if (!point) {
    const ids = site.points.map(({ id }) => id)
    const hint = didYouMean(pointId, ids) || ' "standin list points" shows them all.'
    throw usageError(`${JSON.stringify(pointId)} is not a point of this site.${hint}`)
  }

  const name = given ?? `my-${point.id.replaceAll('.', '-')}`.slice(0, 64)
  if (!NAME.test(name)) throw usageError(`${JSON.stringify(name)} cannot name a plugin. ${NAME_RULE}.`)
  const file = `${name}.tsx`
  if (existsSync(file)) {
    throw new StandinError('already-exists', `${file} exists. Give another name: "standin new ${point.id} <name>".`)
  }
  const { files, notes } = await setUpProject(connection, site)
  writeWhole(file, pluginTemplate(point, name))
  return {
    json: { name, point: point.id, file, files: [file, ...files], notes },
    lines: [
      ...[file, ...files].map((each) => `Wrote ${each}`),
      ...notes,
      '',
      `Preview it:    standin dev ${file}`,
      `Make it live:  standin push ${file} --activate`,
    ],
  }
}
