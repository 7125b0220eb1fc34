import { execFile } from 'node:child_process'
import { join, resolve } from 'node:path'
import { promisify } from 'node:util'
import { describe, expect, test } from 'vitest'
import { marks } from '../../lib/store/schema.js'
import { explainMissingAddon } from '../../lib/store/sqlite/advice.js'
import { cleanEnv, writeFiles } from '../support/command.js'
import { openTestStore, testFolder, testLocation } from '../support/store.js'

const run = promisify(execFile)
const env = cleanEnv({ NODE_OPTIONS: `--require ${JSON.stringify(resolve('test/store/support/broken-sqlite3.cjs'))}` })

const installed = new Map<string, Promise<string>>()

/** The npm registry has Node's binaries, in one package for each platform. */
function installNode(version: string) {
  const install = async () => {
    const folder = testFolder()
    const isAppleSilicon = process.platform === 'darwin' && process.arch === 'arm64'
    const name = `node-${isAppleSilicon ? 'bin-' : ''}${process.platform}-${process.arch}`
    await run('npm', ['install', '--prefix', folder, '--ignore-scripts', '--no-audit', `${name}@${version}`])
    return join(folder, 'node_modules', name, 'bin/node')
  }
  if (!installed.has(version)) installed.set(version, install())
  return installed.get(version) as Promise<string>
}

/** Adds a mark to the store in a process in which `sqlite3` does not load, and prints all the marks. */
function addMark(node: string, location: object) {
  const script = `
    import { openStore } from './dist/store/open.js'
    import { marks } from './dist/store/schema.js'
    const store = await openStore(${JSON.stringify(location)}).catch((error) => console.log(error.code, error.message))
    if (store) {
      await store.db.insert(marks).values({ name: 'theirs', value: '2' })
      console.log(JSON.stringify(await store.db.select({ value: marks.value }).from(marks).orderBy(marks.name)))
      await store.close()
    }`
  return run(node, ['--input-type=module', '--eval', script], { env })
}

describe.each(['22.13.0', '24'])('on Node %s, where sqlite3 does not load', { timeout: 600_000 }, (version) => {
  test("the store's tests pass on node:sqlite", async () => {
    const args = ['node_modules/vitest/vitest.mjs', 'run', '--config', 'test/store/support/sqlite.config.ts']
    const options = { env: { ...env, EXPECTED_DRIVER: 'node:sqlite', TEST_STORE: 'sqlite', NO_COLOR: '1' } }
    const { stdout } = await run(await installNode(version), args, options)
    expect(stdout).toMatch(/Test Files +7 passed/)
  })

  test('node:sqlite shares a file that sqlite3 has open, prints no warning, and lets the process end', async () => {
    const location = await testLocation('sqlite')
    const { db } = await openTestStore(location)
    await db.insert(marks).values({ name: 'ours', value: '1' })
    expect(await addMark(await installNode(version), location)).toEqual({
      stdout: '[{"value":"1"},{"value":"2"}]\n',
      stderr: '',
    })
    expect(await db.$count(marks)).toBe(2)
  })
})

describe('on Node 20, where sqlite3 does not load', { timeout: 600_000 }, () => {
  const node = async () => (process.version.startsWith('v20.') ? process.execPath : installNode('20'))

  test('PostgreSQL works', async () => {
    expect((await addMark(await node(), await testLocation('postgres'))).stdout).toBe('[{"value":"2"}]\n')
  })

  test('SQLite is refused as a mistake, with the command that compiles the driver', async () => {
    const { stdout, stderr } = await addMark(await node(), await testLocation('sqlite'))
    expect(stderr).toBe('')
    expect(stdout).toMatch(/^config-invalid .*GLIBC_2.38/)
    expect(stdout).toContain('npm_config_build_from_source=true npm rebuild sqlite3')
  })
})

test.each([
  [['package-lock.json'], 'npm rebuild sqlite3'],
  [['pnpm-lock.yaml'], 'pnpm add sqlite3@6 --allow-build=sqlite3'],
  [['yarn.lock'], 'yarn add sqlite3@6 --force'],
  [['yarn.lock', '.yarnrc.yml'], 'yarn rebuild sqlite3'],
])('in a workspace with %s, the advice is %s', (files, command) => {
  const root = testFolder()
  writeFiles(root, Object.fromEntries(files.map((file) => [file, ''])))
  const advice = explainMissingAddon(new Error('Could not locate the bindings file. Tried:'), join(root, 'apps/web'))
  expect(advice).toContain('its install script has not run')
  expect(advice).toContain(command)
  expect(advice).not.toContain('build_from_source')
})
