import { isObject, type Json, type JsonSchema } from '../common/json.js'
import type { PointDescription } from './description.js'
import { schemaExample } from './example.js'

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/

interface Parts {
  imports: string
  /** Fields of the metadata, between `description` and `points`. */
  metadata: string[]
  entry: string[]
}

function quote(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`
}

function key(name: string): string {
  if (name === '__proto__') return `[${quote(name)}]`
  return IDENTIFIER.test(name) ? name : quote(name)
}

/** A value as an author would type it. */
function literal(value: Json): string {
  if (typeof value === 'string') return quote(value)
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`
  if (!isObject(value)) return String(value)
  const fields = Object.entries(value).map(([name, field]) => `${key(name)}: ${literal(field)}`)
  return fields.length ? `{ ${fields.join(', ')} }` : '{}'
}

function comment(text: string): string {
  return `// ${text.replace(/\s+/g, ' ').trim()}`
}

function fieldNames({ properties }: JsonSchema): string[] {
  return isObject(properties) ? Object.keys(properties) : []
}

function dataHint({ dataSchema }: PointDescription): string[] {
  const fields = fieldNames(dataSchema).map((name) => `data.${name}`)
  return fields.length ? [comment(`The site gives you ${fields.join(', ')}.`)] : []
}

function pageParts(point: PointDescription): Parts {
  return {
    imports: 'definePlugin, Original',
    metadata: [
      'settings: {',
      "  heading: { type: 'string', default: 'Welcome' },",
      '},',
      'css: `.intro { padding: 1.5rem; background: #8881 }`,',
    ],
    entry: [
      'meta: ({ settings }) => ({ title: settings.heading }),',
      ...dataHint(point),
      ...(point.actions ?? []).map(({ name, description }) => comment(`<Form action="${name}">: ${description}`)),
      'component: ({ settings, tenant }) => (',
      '  <>',
      '    <section className="intro">',
      '      <h2>{settings.heading}</h2>',
      '      <p>This is {tenant.name}.</p>',
      '    </section>',
      '    {/* Remove this to replace the page entirely. */}',
      '    <Original />',
      '  </>',
      '),',
    ],
  }
}

function slotParts(point: PointDescription): Parts {
  return {
    imports: 'definePlugin, Original',
    metadata: [
      'settings: {',
      "  message: { type: 'string', default: 'Hello from our plugin' },",
      '},',
      'css: `.message { display: block; padding: 0.5rem 1rem; background: #8881 }`,',
    ],
    entry: [
      ...dataHint(point),
      'component: ({ settings }) => (',
      '  <>',
      '    {/* Remove this to replace what the slot showed. */}',
      '    <Original />',
      '    <span className="message">{settings.message}</span>',
      '  </>',
      '),',
    ],
  }
}

/** A rule whose result has the fields of its data is a link of a chain, and changes nothing by passing them on. */
function passesDataOn({ dataSchema, resultSchema = {} }: PointDescription): boolean {
  const shape = (schema: JsonSchema): string =>
    JSON.stringify(schema, (name, value) => (name === 'additionalProperties' && value === false ? undefined : value))
  return shape(dataSchema) === shape(resultSchema)
}

function ruleParts(point: PointDescription): Parts {
  const body = passesDataOn(point)
    ? ['  // Return the data, changed as you need.', '  return data']
    : ['  // Look at the data and return your result.', `  return ${literal(schemaExample(point.resultSchema ?? {}))}`]
  return {
    imports: 'definePlugin',
    metadata: [],
    entry: [
      ...dataHint(point),
      `run: ({ ${passesDataOn(point) ? 'data, ' : ''}log }) => {`,
      "  log.debug('The rule ran')",
      ...body,
      '},',
    ],
  }
}

function eventParts(point: PointDescription): Parts {
  return {
    imports: 'definePlugin',
    metadata: [],
    entry: [
      ...dataHint(point),
      '// An event can arrive more than once, always with the same id.',
      'on: ({ event, log }) => {',
      "  log('Received', event.name, event.id)",
      '},',
    ],
  }
}

const PARTS = { page: pageParts, slot: slotParts, rule: ruleParts, event: eventParts }

/** The source of a small, working plugin for a point. */
export function pluginTemplate(point: PointDescription, name: string): string {
  const { imports, metadata, entry } = PARTS[point.kind](point)
  return [
    `import { ${imports} } from 'standin/plugin'`,
    '',
    'export default definePlugin({',
    `  name: ${quote(name)},`,
    `  description: ${quote(`Extends the ${point.id} ${point.kind}`.slice(0, 200))},`,
    ...metadata.map((line) => `  ${line}`),
    '  points: {',
    `    ${key(point.id)}: {`,
    ...entry.map((line) => `      ${line}`),
    '    },',
    '  },',
    '})',
    '',
  ].join('\n')
}
