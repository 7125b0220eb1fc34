// Runs every property test for much longer, with a fresh seed. FUZZ_SEED repeats a run.
import { spawnSync } from 'node:child_process'
import { randomInt } from 'node:crypto'

const env = { FUZZ_RUNS: '20000', FUZZ_SEED: String(randomInt(2 ** 31)), ...process.env }
console.log(`FUZZ_SEED=${env.FUZZ_SEED} FUZZ_RUNS=${env.FUZZ_RUNS}`)
const args = ['node_modules/vitest/vitest.mjs', 'run', '--project=integration', '--testTimeout=0', '.property.test']
process.exitCode = spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status ?? 1
