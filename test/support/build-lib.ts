import { execFileSync } from 'node:child_process'

let built = false

/** Workers, child processes and the console run from `dist`, also when a test imports `lib`. */
export default function setup() {
  if (!built) execFileSync(process.execPath, ['scripts/build-lib.mjs'], { stdio: 'inherit' })
  built = true
}
