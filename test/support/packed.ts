import { execFile } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { promisify } from 'node:util'
import { afterFile } from './after-file.js'
import { cleanEnv, writeFiles } from './command.js'
import { madeOnce } from './made-once.js'

export const TSC = resolve('node_modules/typescript/bin/tsc')

/** Gives the exit code and all that the program printed. */
export function run(cwd: string, [program, ...args]: string[], env = {}) {
  const options = { cwd, env: cleanEnv({ NEXT_TELEMETRY_DISABLED: '1', ...env }), maxBuffer: 2 ** 26 }
  return promisify(execFile)(program, args, options).then(
    ({ stdout, stderr }) => ({ code: 0, output: stdout + stderr }),
    ({ code, stdout, stderr, message }) => ({ code, output: `${stdout}${stderr}` || message }),
  )
}

export async function mustRun(cwd: string, command: string[], env = {}) {
  const { code, output } = await run(cwd, command, env)
  if (code !== 0) throw new Error(`${command.join(' ')} exited with ${code}:\n${output}`)
  return output
}

/** It is inside the checkout, so that what runs there finds the checkout's packages without an install. */
function scratchFolder() {
  mkdirSync('.scratch', { recursive: true })
  const folder = resolve(mkdtempSync('.scratch/'))
  afterFile(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** Packs a copy, because packing the checkout would rebuild `dist` under the tests that are running from it. */
async function pack(destination: string) {
  const folder = scratchFolder()
  const { scripts: _scripts, ...manifest } = JSON.parse(readFileSync('package.json', 'utf8'))
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest))
  cpSync('dist', join(folder, 'dist'), { recursive: true })
  await mustRun('.', [process.execPath, TSC, '-p', 'tsconfig.lib.json', '--noCheck', '--outDir', join(folder, 'dist')])
  await mustRun(folder, ['npm', 'pack', '--pack-destination', destination])
}

/** A project with these files, and with the packed package in its `node_modules`. It lasts for one test file. */
export async function packedProject(files = {}) {
  const root = scratchFolder()
  writeFiles(root, { 'package.json': '{ "name": "host", "private": true, "type": "module" }', ...files })
  const installed = join(root, 'node_modules/standin')
  mkdirSync(installed, { recursive: true })
  const packed = await madeOnce('package', pack)
  const tarball = join(packed, readdirSync(packed)[0])
  await mustRun(installed, ['tar', '--extract', '--strip-components=1', '--file', tarball])
  return root
}
