// Builds the package and the demo, unless their sources are the same as at the last build.
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const FOLDERS = ['lib', 'app', 'shop', 'extension-points', 'scripts']
const FILES = ['package-lock.json', 'next.config.ts', 'proxy.ts', 'standin.config.ts']
const STAMP = '.next/sources.sha256'

const hash = createHash('sha256')
const inFolders = FOLDERS.flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((file) => join(folder, file)),
)
for (const file of [...FILES, ...inFolders.sort()]) {
  if (statSync(file).isFile()) hash.update(file).update(readFileSync(file))
}
const sources = hash.digest('hex')

if (!existsSync('dist') || !existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== sources) {
  const options = { stdio: 'inherit', env: { ...process.env, NODE_ENV: 'production', NEXT_TELEMETRY_DISABLED: '1' } }
  execFileSync(process.execPath, ['scripts/build-lib.mjs'], options)
  execFileSync(process.execPath, ['node_modules/next/dist/bin/next', 'build'], options)
  writeFileSync(STAMP, sources)
}
