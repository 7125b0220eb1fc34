import { isStandinError } from '../../../common/errors.js'
import { EXIT } from '../../failure.js'
import { count, indent, type Report } from '../../terminal.js'
import { type Application, readApplication } from '../application.js'
import { readLayout } from '../layout.js'
import { checkConfig } from './config.js'
import { type Finding, problem } from './findings.js'
import { checkCompiler, checkDriver } from './packages.js'
import { checkPages } from './pages.js'
import { checkProxy } from './proxy.js'
import { type Trial, tryPlugins } from './trial.js'
import { checkInstrumentation, checkMounts, checkNextConfig, checkPlatform, checkSettings } from './wiring.js'

interface Check {
  name: string
  findings: Finding[]
}

/** A file that cannot be parsed is one more finding, and the other checks still run. */
async function attempt(name: string, check: () => Iterable<Finding> | Promise<Finding[]>): Promise<Check> {
  try {
    return { name, findings: [...(await check())] }
  } catch (error) {
    if (!isStandinError(error)) throw error
    return { name, findings: [problem(error.message)] }
  }
}

function checkLines({ name, findings }: Check): string[] {
  const worst = ['problem', 'warning'].find((level) => findings.some((finding) => finding.level === level)) ?? 'ok'
  return [`${worst.padEnd(8)} ${name}`, ...findings.flatMap(({ message }) => indent(message, ' '.repeat(11)))]
}

function report(checks: Check[], { tried, broken }: Trial): Report {
  const problems = checks.flatMap((check) => check.findings).filter(({ level }) => level === 'problem').length
  return {
    json: { problems, checks, tried, broken },
    lines: [...checks.flatMap(checkLines), '', `${count(problems, 'problem')}; ${count(tried, 'live plugin')} tried.`],
    exitCode: problems ? EXIT.faults : 0,
  }
}

export async function run(options: { trial: boolean }): Promise<Report> {
  const layout = readLayout()
  let trial: Trial = { tried: 0, broken: [], findings: [] }
  let app: Application
  try {
    app = readApplication()
  } catch (error) {
    if (!isStandinError(error)) throw error
    // What the other checks expect depends on the version.
    return report([{ name: 'Next', findings: [problem(error.message)] }], trial)
  }

  const checks = [
    await attempt(`Next ${app.next.version} and its platform`, checkPlatform),
    await attempt('settings', checkSettings),
    await attempt("the store's driver", checkDriver),
    await attempt('the compiler and the sandbox', checkCompiler),
  ]
  const { host, findings } = await checkConfig()
  checks.push(
    { name: 'standin.config', findings },
    await attempt('next.config', checkNextConfig),
    await attempt('proxy', () => checkProxy(app, host?.site.points ?? [])),
    await attempt('instrumentation', () => checkInstrumentation(app)),
    await attempt('mounts', () => checkMounts(app)),
  )
  if (host) checks.push(await attempt('points and pages', () => checkPages(layout, host.site.points)))
  if (host && options.trial) {
    checks.push(
      await attempt('live plugins', async () => {
        trial = await tryPlugins(host)
        return trial.findings
      }),
    )
  }
  return report(checks, trial)
}
