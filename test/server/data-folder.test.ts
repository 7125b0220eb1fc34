import { execSync } from 'node:child_process'
import { cpSync, existsSync, readFileSync, realpathSync, renameSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { dataFolderWarning } from '../../lib/server/data-folder.js'
import { rescueStores } from '../../lib/server/rescue-store.js'
import { readSettings } from '../../lib/server/settings.js'
import { marks } from '../../lib/store/schema.js'
import { writeFiles } from '../support/command.js'
import { openTestStore, testFolder } from '../support/store.js'

const STORE = { 'standin.db': 'rows', 'standin.db-wal': 'more rows', secret: 'a secret' }

/** A project with the files by which a standalone build is known. `path` is the project's place in a monorepo. */
function built({ path = '', distDir = '.next' } = {}) {
  const project = join(realpathSync(testFolder()), 'repository', path)
  const output = join(project, distDir)
  const server = join(output, 'standalone', path)
  writeFiles(output, {
    BUILD_ID: '1',
    'required-server-files.json': JSON.stringify({ appDir: project, config: { distDir } }),
  })
  writeFiles(server, { 'server.js': '', [join(distDir, 'BUILD_ID')]: '1' })
  const build = (env = {}) => {
    rescueStores(project, distDir, env)
    rmSync(output, { recursive: true })
  }
  return { project, output, server, build }
}

function contentOf(folder: string) {
  return Object.fromEntries(Object.keys(STORE).map((name) => [name, readFileSync(join(folder, name), 'utf8')]))
}

const dataDirFrom = (cwd: string, STANDIN_DATA_DIR = '') => readSettings({ STANDIN_DATA_DIR }, cwd).dataDir

beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}))
afterEach(() => void vi.unstubAllEnvs())

describe.each([
  {},
  { path: 'apps/web' },
  { path: 'apps/standalone' },
  { distDir: 'build' },
  { path: 'web', distDir: 'out/next' },
  { path: 'apps/web', distDir: '../../dist/apps/web/.next' },
])('a standalone build with %o', (layout) => {
  test('counts relative folders from the project, as a command there does', () => {
    const { project, server } = built(layout)
    for (const cwd of [server, project]) {
      expect(readSettings({}, cwd)).toMatchObject({
        dataDir: join(project, '.data'),
        pluginDir: join(project, 'tenant-plugins'),
      })
      expect(dataDirFrom(cwd, 'var/standin')).toBe(join(project, 'var/standin'))
    }
  })

  test.each(['.data', 'var/standin'])('gives up the store that it has in %s before the next build', (name) => {
    const { project, server, build } = built(layout)
    writeFiles(join(server, name), STORE)
    build()
    expect(contentOf(join(project, name))).toEqual(STORE)
    expect(console.warn).toHaveBeenLastCalledWith(expect.stringContaining(`to ${join(project, name)}.`))
  })
})

describe('a store that release 0.1.0 left in the output', () => {
  test('is used where it is until a build, by the server and the command, with a warning', () => {
    const { project, server } = built({ path: 'apps/web' })
    const left = join(server, '.data')
    writeFiles(left, STORE)
    expect([dataDirFrom(server), dataDirFrom(project)]).toEqual([left, left])
    expect(dataFolderWarning(left, server)).toContain("inside the build's output")
  })

  test('loses no write of a server that is still running on it', async () => {
    const { project, server, output } = built()
    const running = await openTestStore({ file: join(server, '.data/standin.db') })
    const mark = (name: string) => running.db.insert(marks).values({ name, value: '' })
    await mark('before the move')
    rescueStores(project, '.next', {})
    await mark('after the move')
    expect(await running.snapshot((db) => db.$count(marks))).toBe(2)
    rescueStores(project, '.next', {})
    rmSync(output, { recursive: true })
    await mark('after the build')
    await running.close()
    expect(await (await openTestStore({ file: join(project, '.data/standin.db') })).db.$count(marks)).toBe(3)
  })

  test('never replaces another store: the build stops, with a command that works', () => {
    const { project, server, build } = built()
    const other = { ...STORE, 'standin.db': 'other rows' }
    writeFiles(join(server, '.data'), STORE)
    writeFiles(join(project, '.data'), other)
    expect(dataFolderWarning(dataDirFrom(server), server)).toContain('a second store')
    expect(build).toThrow('would delete')
    expect([contentOf(join(server, '.data')), contentOf(join(project, '.data'))]).toEqual([STORE, other])
    try {
      build()
    } catch ({ message }) {
      execSync(message.split('\n').at(-1))
    }
    build()
    expect([contentOf(join(project, '.data')), contentOf(join(project, '.data.other'))]).toEqual([STORE, other])
  })

  test("joins the host's own files in the project's folder, and stops no build when it is a mere copy", () => {
    const { project, server, build } = built()
    writeFiles(join(server, '.data'), STORE)
    writeFiles(project, { '.data/shop.db': 'orders' })
    rescueStores(project, '.next', {})
    expect([contentOf(join(project, '.data')), existsSync(join(project, '.data/shop.db'))]).toEqual([STORE, true])
    rmSync(join(server, '.data'))
    cpSync(join(project, '.data'), join(server, '.data'), { recursive: true })
    expect(build).not.toThrow()
  })

  test('is moved when it has only secrets, and when distDir has changed since', () => {
    const { project, server } = built()
    writeFiles(server, { '.data/secret': 'a secret' })
    rescueStores(project, 'build', {})
    expect(readFileSync(join(project, '.data/secret'), 'utf8')).toBe('a secret')
  })

  test("is moved without the server's files when it lies among them", () => {
    const { project, server, build } = built()
    writeFiles(server, STORE)
    build({ STANDIN_DATA_DIR: '.' })
    expect([contentOf(project), existsSync(join(project, 'server.js'))]).toEqual([STORE, false])
  })
})

test('a host that led the folders out of the output, by ../.. or by a link, keeps them', () => {
  const { project, server, build } = built()
  const elsewhere = testFolder()
  writeFiles(join(project, 'data'), STORE)
  writeFiles(project, { 'plugins/acme/login.tsx': '' })
  writeFiles(elsewhere, STORE)
  symlinkSync(elsewhere, join(server, '.data'))
  const settings = readSettings({ STANDIN_DATA_DIR: '../../data', STANDIN_PLUGIN_DIR: '../../plugins' }, server)
  expect(settings).toMatchObject({ dataDir: join(project, 'data'), pluginDir: join(project, 'plugins') })
  expect(dataDirFrom(project, '../../data')).toBe(join(project, 'data'))
  expect(dataFolderWarning(dataDirFrom(server), server)).toBeUndefined()
  build()
  expect(contentOf(dataDirFrom(project))).toEqual(STORE)
})

test('a build stops when STANDIN_DATA_DIR names a store in its output', () => {
  const { output, build } = built()
  writeFiles(join(output, 'data'), STORE)
  expect(() => build({ STANDIN_DATA_DIR: join(output, 'data') })).toThrow('name its new place in STANDIN_DATA_DIR')
})

test('a project that is moved after its build takes its data folder along', () => {
  const { project } = built({ distDir: 'out/next' })
  renameSync(project, `${project}-moved`)
  expect(dataDirFrom(`${project}-moved/out/next/standalone`)).toBe(`${project}-moved/.data`)
})

test.each(['app', 'standalone'])(
  'a copy of the standalone folder, named %s, keeps its data and asks for a volume',
  (name) => {
    const copy = join(realpathSync(testFolder()), name)
    cpSync(built().server, copy, { recursive: true })
    vi.stubEnv('__NEXT_PRIVATE_STANDALONE_CONFIG', '{}')
    expect(dataDirFrom(copy)).toBe(join(copy, '.data'))
    const elsewhere = testFolder()
    for (const folder of [join(copy, '.data'), elsewhere]) writeFiles(folder, STORE)
    expect(dataFolderWarning(join(copy, '.data'), copy)).toContain('Mount a volume')
    expect(dataFolderWarning(elsewhere, copy)).toBeUndefined()
  },
)
