import { execSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import buildDemo from '../support/build-demo.js'

const FOLDER = 'test/corpus'

const packagesIn = (file: string) => JSON.parse(readFileSync(`${FOLDER}/${file}`, 'utf8')).packages

function isInstalled() {
  if (!existsSync(`${FOLDER}/node_modules/.package-lock.json`)) return false
  const installed = packagesIn('node_modules/.package-lock.json')
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  )
}

export default function setup() {
  if (!isInstalled()) execSync('npm ci --ignore-scripts --no-audit --no-fund', { cwd: FOLDER, stdio: 'inherit' })
  buildDemo()
}
