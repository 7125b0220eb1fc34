import { execFile } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { Command } from 'commander'
import { expect, onTestFinished, test } from 'vitest'
import { z } from 'zod'
import { ROUTES } from '../../lib/api/routes/index.js'
import { addAuthorCommands } from '../../lib/cli/author/commands.js'
import { addHostCommands } from '../../lib/cli/host/commands.js'
import { addOperatorCommands } from '../../lib/cli/operator/commands.js'
import { ERROR_STATUS } from '../../lib/common/errors.js'
import { DEFAULT_LIMITS } from '../../lib/common/limits.js'
import { declarationsOf } from './declarations.js'

async function entryPoints() {
  const outDir = mkdtempSync(join(tmpdir(), 'standin-types-'))
  onTestFinished(() => rmSync(outDir, { recursive: true }))
  const tsc = ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.lib.json', '--noCheck', '--outDir', outDir]
  await promisify(execFile)(process.execPath, tsc)
  const told = new Set()
  return Object.entries(JSON.parse(readFileSync('package.json', 'utf8')).exports).flatMap(([path, { types }]) => {
    if (!types) return []
    const { exported, declarations } = declarationsOf(join(outDir, types.replace('./dist', '')))
    const untold = declarations.filter((text) => !told.has(text) && told.add(text))
    return [`\n# standin${path.slice(1)}`, `exports ${exported.join(', ')}\n`, ...untold]
  })
}

/** A JSON Schema on one line: its fields and their types, with named schemas by name. */
function shape(schema) {
  if (schema.$ref) return schema.$ref.split('/').pop()
  if (schema.anyOf ?? schema.oneOf) return (schema.anyOf ?? schema.oneOf).map(shape).join(' | ')
  if (schema.enum ?? 'const' in schema)
    return (schema.enum ?? [schema.const]).map((value) => JSON.stringify(value)).join(' | ')
  if (schema.items) return `[${shape(schema.items)}]`
  if (!schema.properties) return schema.type ?? 'any'
  const field = ([name, each]) => `${name}${schema.required?.includes(name) ? '' : '?'}: ${shape(each)}`
  return `{ ${Object.entries(schema.properties).map(field).join(', ')} }`
}

function routes() {
  const named = {}
  const lines = Object.entries(ROUTES).flatMap(([key, route]) => [
    `${key} (${route.permission}${route.status ? `, ${route.status}` : ''})`,
    ...['query', 'body', 'response'].flatMap((part) => {
      if (!route[part]) return []
      if (typeof route[part] === 'string') return `  ${part} ${route[part]}`
      const { $defs, ...schema } = z.toJSONSchema(route[part], { io: 'input' })
      Object.assign(named, $defs)
      return `  ${part} ${shape(schema)}`
    }),
  ])
  return [...lines, ...Object.entries(named).map(([name, schema]) => `${name} = ${shape(schema)}`)]
}

function commands() {
  const program = new Command('standin')
  for (const add of [addAuthorCommands, addHostCommands, addOperatorCommands]) add(program)
  const describe = (command, path) => [
    [path, command.usage().replace('[options]', '').trim(), ...command.options.map(({ flags }) => `[${flags}]`)]
      .filter(Boolean)
      .join(' '),
    ...command.commands.flatMap((each) => describe(each, `${path} ${each.name()}`)),
  ]
  return describe(program, 'standin')
}

test('the public API is what the committed report says', async () => {
  const pairs = (table) => Object.entries(table).map((pair) => pair.join(' '))
  const report = [
    'What later releases have to keep. A test writes this file; see docs/architecture.md.',
    ...(await entryPoints()),
    ...['\n# HTTP API', ...routes()],
    ...['\n# Command', ...commands()],
    ...['\n# Error codes', ...pairs(ERROR_STATUS)],
    ...['\n# Limits', ...pairs(DEFAULT_LIMITS)],
  ]
  await expect(`${report.join('\n')}\n`).toMatchFileSnapshot('public-api.txt')
})
