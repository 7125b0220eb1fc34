import { execFile } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { cleanEnv } from '../support/command.js'

/** Gives the output, and rejects with all of it unless the program succeeds. */
export async function exec(cwd: string, [program, ...args]: string[], env = {}) {
  const options = { cwd, env: cleanEnv({ NEXT_TELEMETRY_DISABLED: '1', JOBS: 'max', ...env }), maxBuffer: 2 ** 26 }
  const { stdout } = await promisify(execFile)(program, args, options).catch((error) => {
    throw Object.assign(error, { message: `${error.message}\n${error.stdout}` })
  })
  return stdout
}

/** A repository of the checkout as it is now, committed or not. */
async function repository(home: string) {
  const folder = join(home, 'repository')
  const files = await exec('.', ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'])
  for (const file of files.split('\0')) if (existsSync(file)) cpSync(file, join(folder, file))
  const git = ['git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false']
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Test']]) await exec(folder, [...git, ...args])
  return `git+${pathToFileURL(folder)}`
}

async function tarball(home: string) {
  const folder = join(home, 'tarball')
  mkdirSync(folder)
  await exec('.', ['npm', 'pack', '--pack-destination', folder])
  return join(folder, readdirSync(folder)[0])
}

/** Installs the application's packages from the registry, and Standin from `source`. */
export async function install(app: string, source: 'tarball' | 'git', home: string) {
  const standin = await (source === 'git' ? repository : tarball)(home)
  await exec(app, ['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', standin])
}
