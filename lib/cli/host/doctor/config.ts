import { fork } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { findConfigFile } from '../../../app-routes/project.js'
import type { Limits } from '../../../common/limits.js'
import { distPath } from '../../../common/paths.js'
import type { SiteDescription } from '../../../points/description.js'
import { hostEnv } from '../../settings.js'
import { type Finding, problem, RUN_INIT, warning } from './findings.js'

export interface Host {
  site: SiteDescription
  limits: Limits
}

export interface Loaded {
  host?: Host
  error?: string
  /** The packages that Node could not load, and why. */
  skipped: Record<string, string>
}

const TIMEOUT_MS = 120_000

async function load(file: string, folder: string): Promise<Loaded> {
  const child = fork(distPath('cli/host/doctor/config-process.js'), [file, folder], {
    env: { NODE_ENV: 'production', ...hostEnv() },
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    timeout: TIMEOUT_MS,
  })
  let loaded: Loaded | undefined
  let output = ''
  child.stderr?.on('data', (chunk) => (output = (output + chunk).slice(-2000)))
  child.once('message', (message: Loaded) => (loaded = message))
  const [, signal] = await once(child, 'close')
  return (
    loaded ?? { error: signal ? 'It did not finish loading.' : `It ended the process. ${output.trim()}`, skipped: {} }
  )
}

/** The site as the code in the working folder describes it. */
export async function checkConfig(): Promise<{ host?: Host; findings: Finding[] }> {
  const file = findConfigFile(process.cwd())
  if (!file) return { findings: [problem(`There is no standin.config. ${RUN_INIT}`)] }
  const folder = mkdtempSync(join(tmpdir(), 'standin-doctor-'))
  const { host, error, skipped } = await load(file, folder).finally(() =>
    rmSync(folder, { recursive: true, force: true }),
  )
  const findings = Object.entries(skipped).map(([name, why]) =>
    warning(`${name} cannot be loaded outside Next, so ${file} was read without it: ${why.split('\n')[0]}`),
  )
  return { host, findings: host ? findings : [...findings, problem(`${file} cannot be loaded: ${error}`)] }
}
