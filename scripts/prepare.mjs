// Makes a checkout usable: builds `dist`, and the addon of `sqlite3`.
//
// To install Standin from a git URL, npm installs a clone, with this script, and then runs this script again to pack it.
// Where `sqlite3` has no prebuilt binary its compilation takes minutes, and the clone has no use for it. So `allowScripts`
// denies its install script, and it is run from here, in a real checkout only.
import { execSync, spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'

const isInstallingClone = '_PACOTE_NO_PREPARE_' in process.env
const isPacking = 'npm_package_resolved' in process.env

function buildSqlite() {
  if (!existsSync('node_modules/sqlite3') || existsSync('node_modules/sqlite3/build/Release/node_sqlite3.node')) return
  const { status } = spawnSync('npm run install', { cwd: 'node_modules/sqlite3', shell: true, stdio: 'inherit' })
  // The package is optional: Node 22.13 and PostgreSQL do without it.
  if (status !== 0) console.warn('sqlite3 could not be built. "npm run prepare" tries again.')
}

if (isPacking || !isInstallingClone) execSync('npm run build:lib', { stdio: 'inherit' })
if (!isPacking && !isInstallingClone) buildSqlite()
