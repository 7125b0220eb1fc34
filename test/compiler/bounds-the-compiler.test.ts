import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { afterEach, expect, test } from 'vitest'
import { DEFAULT_LIMITS } from '../../lib/common/limits'
import { distPath } from '../../lib/common/paths'
import { type Compiler, createCompiler } from '../../lib/compiler/pool/compiler'
import { librariesOf, refusalOf } from './support'

const GOOD = 'export default <p />'
/** To tell `: c` from a return type, esbuild parses the rest twice at each level. */
const SPINS = `export default ${'a ? (b) : c => '.repeat(60)}1`

let compiler: Compiler
afterEach(() => compiler?.close())

function compile(source: string, { tenantId = 'acme', libraries = librariesOf(), ...limits } = {}) {
  const job = { tenantId, filename: 'a.tsx', libraries, limits: { ...DEFAULT_LIMITS, compileMs: 60_000, ...limits } }
  return compiler.run('compile', { filename: 'a.tsx', source }, job)
}

/** Running processes by id, with their parent and group. */
function processes() {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,pgid=,stat='], { encoding: 'utf8' }).trim().split('\n')
  return rows.flatMap((row) => {
    const [pid, parent, group, state] = row.trim().split(/\s+/)
    return state.startsWith('Z') ? [] : { pid: Number(pid), parent: Number(parent), group: Number(group), state }
  })
}

test.each([
  ['brackets', `export default ${'['.repeat(500_000)}${']'.repeat(500_000)}`],
  ['elements', `export default ${'<a>'.repeat(100_000)}${'</a>'.repeat(100_000)}`],
  ['a sum', `export default ${'a+'.repeat(20_000)}a`],
])('deeply nested %s are refused, and the next file compiles', async (_name, source) => {
  compiler = createCompiler()
  const error = await refusalOf(compile(source))
  expect(error).toMatchObject({ code: 'limit-exceeded', diagnostics: [{ message: expect.stringContaining('nested') }] })
  expect((await compile(GOOD)).browser).toBeNull()
})

test('deeply nested CSS is refused', async () => {
  compiler = createCompiler()
  const job = { tenantId: 'acme', filename: 'a.tsx', libraries: librariesOf(), limits: DEFAULT_LIMITS }
  const css = `${'a{'.repeat(200_000)}${'}'.repeat(200_000)}`
  const input = { css, capabilities: [], assetBase: '/', filename: 'a.tsx', source: '', field: { line: 1, column: 1 } }
  expect((await refusalOf(compiler.run('style', input, job))).code).toBe('limit-exceeded')
})

test('a parser that spins is stopped at compileMs', async () => {
  compiler = createCompiler()
  expect(await refusalOf(compile(SPINS, { compileMs: 300 }))).toMatchObject({
    code: 'limit-exceeded',
    limit: 'compileMs',
  })
  expect((await compile(GOOD)).browser).toBeNull()
})

test('time in which the compiler gets no CPU is not held against the file', async () => {
  compiler = createCompiler()
  const before = processes().map(({ pid }) => pid)
  await compile(GOOD)
  const child = processes().find(
    ({ pid, parent, group }) => parent === process.pid && pid === group && !before.includes(pid),
  )
  process.kill(child.pid, 'SIGSTOP')
  const [compiled] = await Promise.all([
    compile(GOOD, { compileMs: 1000 }),
    sleep(1500).then(() => process.kill(child.pid, 'SIGCONT')),
  ])
  expect(compiled.browser).toBeNull()
})

test('a file that needs more memory than the cap is refused, and compiles under a higher one', async () => {
  const source = `export default [${'{a:1},'.repeat(100_000)}]`
  compiler = createCompiler({ memoryBytes: 160 * 2 ** 20 })
  await compile(GOOD)
  expect((await refusalOf(compile(source))).code).toBe('limit-exceeded')
  await compiler.close()
  compiler = createCompiler()
  expect((await compile(source)).browser).toBeNull()
})

test("one tenant's pathological files hold one process, and another tenant's upload passes them", async () => {
  compiler = createCompiler({ processes: 2 })
  let settled = 0
  const hostile = Array.from({ length: 4 }, () => compile(SPINS, { queuedCalls: 3 }).catch(() => settled++))
  expect(await refusalOf(compile(SPINS, { queuedCalls: 3 }))).toMatchObject({
    code: 'overloaded',
    limit: 'queuedCalls',
  })
  await compile(GOOD, { tenantId: 'globex' })
  expect(settled).toBe(0)
  await compiler.close()
  await Promise.all(hostile)
})

test('libraries are read through the server, whose failure is passed on', async () => {
  compiler = createCompiler()
  const source = "export { default } from 'lib:ui'"
  const libraries = librariesOf({ 'ui@1.0.0': GOOD })
  const broken = { ...libraries, read: () => Promise.reject(new Error('The store is down')) }
  await expect(compile(source, { libraries: broken })).rejects.toThrow('The store is down')
  expect((await compile(source, { libraries })).libraries).toEqual([{ name: 'ui', version: '1.0.0' }])
})

test.each([
  ['is killed while a parser spins', `run(${JSON.stringify(SPINS)})`, true],
  ['ends without closing the compiler', "process.stdin.on('data', () => process.stdin.destroy())", false],
])('no process is left when the server %s', async (_name, then, isKilled) => {
  const script = `import { createCompiler } from '${pathToFileURL(distPath('compiler/pool/compiler.js'))}'
    const compiler = createCompiler()
    const run = (source) => compiler.run('compile', { filename: 'a.tsx', source }, { limits: { compileMs: 60000 } })
    await run('export default 1')
    ${then}
    setTimeout(() => console.log('started'), 100)`
  const server = spawn(process.execPath, ['--input-type=module', '-e', script], { stdio: ['pipe', 'pipe', 'inherit'] })
  await once(server.stdout, 'data')
  const child = processes().find(({ parent }) => parent === server.pid)
  const group = () => processes().filter((each) => each.group === child?.pid)
  expect(group()).toHaveLength(2)
  if (isKilled) server.kill('SIGKILL')
  else server.stdin.write('end')
  await once(server, 'exit')
  await expect.poll(group, { timeout: 30_000, interval: 200 }).toEqual([])
})
