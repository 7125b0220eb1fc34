import { existsSync } from 'node:fs'
import { posix } from 'node:path'
import type { AppRoute } from '../../../app-routes/pages.js'
import { findConfigFile } from '../../../app-routes/project.js'
import { StandinError } from '../../../common/errors.js'
import { stringValue } from '../../../compiler/syntax/nodes.js'
import { usageError } from '../../failure.js'
import type { Report } from '../../terminal.js'
import { extensiblePages } from '../application.js'
import { applyChanges } from '../changes.js'
import { findSource, readLayout } from '../layout.js'
import { Source } from '../source.js'
import { asideFile, isClientPage, serverPage } from './client-page.js'
import { newPoint, pointSource } from './declare.js'
import { withPoint } from './edit-config.js'
import { extensiblePage, noDefaultExport } from './edit-page.js'
import { type Declared, declaredIn, findPage, sourcesIn } from './find.js'

type Write = [file: string, content: string]

function pageWrites({ file }: AppRoute, point: Declared): Write[] {
  const page = new Source(file)
  if (stringValue(page.variable('runtime'))?.includes('edge')) {
    throw usageError(`${file} runs on the Edge runtime, and Standin needs Node. Remove its "runtime" export.`)
  }
  if (!isClientPage(page)) return [[file, extensiblePage(page, point)]]
  if (!/\bdefault\b/.test(page.module.source)) throw noDefaultExport(page)
  const aside = asideFile(page)
  const rival = findSource(posix.dirname(aside), posix.parse(aside).name)
  if (rival) {
    throw new StandinError(
      'already-exists',
      `${file} is a client page and must move to ${rival}, which exists. Rename that.`,
    )
  }
  return [
    [aside, page.edited],
    [file, serverPage(page, point)],
  ]
}

/** Every file's new text is worked out before the first is written, so a refusal leaves all as it was. */
function plan(page: AppRoute, id: string | undefined): { point?: Declared; writes: Write[] } {
  const configFile = findConfigFile(process.cwd())
  if (!configFile) throw usageError('There is no standin.config here. Run "standin init" first.')
  const { sourceDir, extension } = readLayout()
  const folder = existsSync('extension-points') ? 'extension-points' : posix.join(sourceDir, 'extension-points')
  const [config, sources] = [new Source(configFile), sourcesIn(folder)]
  const declared = sources.flatMap(declaredIn)
  const known = declared.find(({ route }) => route === page.route)
  if (known && id && id !== known.id) {
    throw new StandinError('already-exists', `${page.route} has the point "${known.id}" already, in ${known.file}.`)
  }
  if (extensiblePages().some(({ file }) => file === page.file)) return { point: known, writes: [] }

  if (config.findAll((node) => stringValue(config.field(node, 'route')) === page.route).length) {
    throw usageError(`${configFile} declares a point for ${page.route} itself. Export it from a file in ${folder}.`)
  }
  const point = known ?? newPoint(page.route, id, { folder, extension }, declared)
  // The list of points may be kept in an index of the folder.
  const isListed = known && [config, ...sources].some((source) => source.uses(known.variable))
  const writes: Write[] = known ? [] : [[point.file, pointSource(point)]]
  if (!isListed) writes.push([configFile, withPoint(config, point)])
  return { point, writes: [...writes, ...pageWrites(page, point)] }
}

export function run(route: string, { id }: { id?: string }): Report {
  const page = findPage(route)
  const { point, writes } = plan(page, id)
  const { files, lines } = applyChanges(writes.map(([file, text]) => ({ file, text })))
  const guard = `If ${page.route} is not for everyone, give the point an "access" rule before any plugin replaces it.`
  return {
    json: { id: point?.id ?? null, route: page.route, files, routes: [] },
    lines: [
      ...lines,
      ...(writes.length
        ? [`${page.route} is now the point "${point?.id}".`, guard]
        : [`${page.route} is extensible already.`]),
    ],
  }
}
