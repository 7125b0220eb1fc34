import { type Boundary, CLIENT_EXPORT, entryName } from '../protocol/client.js'
import { ANY_PAGE, type Start } from '../protocol/turn.js'
import { parse, stringify } from './bridge.js'
import { addClientExports, clientExports } from './client/exports.js'
import { clientProps, publicForms } from './client/page-props.js'
import { openContext } from './context.js'
import { requireModule } from './modules.js'
import { renderTree } from './react/index.js'
import { openSettings } from './settings.js'

export type Program = (require: typeof requireModule, module: { exports: object }) => Promise<void>

type Entry = Partial<Record<'loader' | 'meta' | 'component' | 'action' | 'run' | 'on', (context: object) => unknown>>

let definition: { points?: Record<string, Entry>; settings?: unknown } | undefined
let boundary: Boundary | undefined

export async function runTopLevel(program: Program): Promise<void> {
  const module: {
    exports: { default?: typeof definition; [CLIENT_EXPORT]?: object }
    boundary?: Boundary
    libraries?: object
  } = {
    exports: {},
  }
  await program(requireModule, module)
  definition = module.exports.default
  boundary = module.boundary
  if (!boundary) return
  const { names } = boundary
  const components = Object.entries(definition?.points ?? {}).map(([point, entry]): [string, unknown] => [
    entryName(point.toLowerCase()),
    entry?.component,
  ])
  const all = [...components, ...Object.entries({ ...module.exports[CLIENT_EXPORT], ...module.libraries })]
  addClientExports(all.filter(([name]) => names.includes(name)))
}

export function describeDefinition(): unknown {
  const text = stringify(definition, (_key, value) => (typeof value === 'function' ? { $function: true } : value))
  return text && parse(text)
}

function findEntry(point: string): Entry | undefined {
  const points = definition?.points ?? {}
  const id = Object.keys(points).find((key) => key.toLowerCase() === point)
  return points[id ?? ANY_PAGE]
}

export async function runOperation({ point, operation, handed }: Start): Promise<unknown> {
  const entry = findEntry(point)
  const name = operation === 'render' ? 'component' : operation
  if (!entry?.[name]) throw new Error(`The plugin has no "${name}" for the point "${point}".`)
  const settings = openSettings(definition?.settings, handed.settings, handed.hasRequest)
  const context = openContext({ ...handed, settings })
  if (operation !== 'render') return entry[operation]?.(context)

  context.result = handed.result
  context.loaded = entry.loader && (await entry.loader(context))
  const meta = typeof entry.meta === 'function' ? await entry.meta(context) : entry.meta
  const props = clientExports.has(entry.component) ? clientProps(context, boundary?.propsRead[point]) : context
  const tree = await renderTree(entry.component, props, {
    refusal: handed.refusal,
    publicForms: boundary && publicForms(context, definition?.settings),
    mayStayOnServer: boundary?.hasIslands,
  })
  return { meta, tree }
}
