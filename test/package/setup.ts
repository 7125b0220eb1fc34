/** Prepares, once for all installs, what they install from. */
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { exec } from './install.js'

/** A repository of the checkout as it is now, committed or not. */
async function repository(folder: string) {
  const files = await exec('.', ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'])
  for (const file of files.split('\0')) if (existsSync(file)) cpSync(file, join(folder, file))
  const git = ['git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false']
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Test']]) await exec(folder, [...git, ...args])
  return `git+${pathToFileURL(folder)}`
}

async function tarball(folder: string) {
  mkdirSync(folder)
  await exec('.', ['npm', 'pack', '--pack-destination', folder])
  return join(folder, readdirSync(folder)[0])
}

/** The install script of `sqlite3` takes the checkout's binary from this folder, as it would take a download. */
async function prebuilds(folder: string) {
  mkdirSync(folder)
  const { version, binary } = JSON.parse(readFileSync('node_modules/sqlite3/package.json', 'utf8'))
  const name = `sqlite3-v${version}-napi-v${binary.napi_versions.at(-1)}-${process.platform}-${process.arch}.tar.gz`
  await exec('node_modules/sqlite3', ['tar', '-czf', join(folder, name), 'build/Release/node_sqlite3.node'])
  return folder
}

export default async function setup({ provide }) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'standin-sources-')))
  provide('sources', {
    tarball: await tarball(join(home, 'tarball')),
    git: await repository(join(home, 'repository')),
    prebuilds: await prebuilds(join(home, 'prebuilds')),
  })
  return () => rmSync(home, { recursive: true, force: true })
}
