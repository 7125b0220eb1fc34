import { existsSync, readFileSync } from 'node:fs'
import { findConfigFile } from '../../../app-routes/project.js'
import { isStandinError } from '../../../common/errors.js'
import { EXIT } from '../../failure.js'
import type { Report } from '../../terminal.js'
import { type Application, readApplication, requireSupportedPlatform } from '../application.js'
import { applyChanges } from '../changes.js'
import { run as doctor } from '../doctor/doctor.js'
import { isDataIgnored } from '../layout.js'
import { CONFIG } from '../templates.js'
import { planInstrumentation } from './instrumentation.js'
import { mountPlans } from './mounts.js'
import { planNextConfig } from './next-config.js'
import type { Step } from './plan.js'
import { planProxy } from './proxy.js'

function planConfig({ projectDir, extension }: Application): Step {
  const file = findConfigFile(projectDir)
  return file ? { file } : { file: `standin.config.${extension}`, text: CONFIG }
}

function planGitignore(): Step[] {
  if (isDataIgnored()) return []
  const before = existsSync('.gitignore') ? readFileSync('.gitignore', 'utf8') : ''
  const lines = ["# Standin's database, secret and admin token", '.data', '']
  const newline = before.includes('\r\n') ? '\r\n' : '\n'
  const gap = before && newline.repeat(before.endsWith('\n') ? 1 : 2)
  return [{ file: '.gitignore', text: before + gap + lines.join(newline) }]
}

/** Works out every file's new text, and collects all that is in doubt, before anything is written. */
function plan(app: Application): { steps: Step[]; todo: string[] } {
  const plans = [
    () => planConfig(app),
    () => planNextConfig(app),
    () => planProxy(app),
    () => planInstrumentation(app),
    ...mountPlans(app),
    planGitignore,
  ]
  const todo: string[] = []
  const steps = plans.flatMap((planned) => {
    try {
      return planned()
    } catch (error) {
      if (!isStandinError(error)) throw error
      todo.push(error.message)
      return []
    }
  })
  return { steps, todo }
}

export async function run(): Promise<Report> {
  const app = readApplication()
  requireSupportedPlatform()
  const { steps, todo } = plan(app)
  if (todo.length) {
    return {
      json: { files: [], todo },
      lines: [
        'Nothing was changed. See to this, and run "standin init" again:',
        ...todo.flatMap((text) => ['', ...text.split('\n')]),
      ],
      exitCode: EXIT.faults,
    }
  }

  const { files, lines } = applyChanges(steps)
  const notes = steps.flatMap((step) => step.notes ?? [])
  const checked = await doctor({ trial: false })
  const next = checked.exitCode
    ? ['The files are in place, but the site will not work until "standin doctor" finds no problem.']
    : [
        'Next, make a page extensible, as with "standin point add /".',
        'The console is at /standin. Its first admin is made there, with the token in .data/admin-token.',
      ]
  return {
    json: { files, todo, notes, doctor: checked.json },
    lines: [
      ...lines,
      ...(notes.length ? ['', ...notes] : []),
      '',
      'Running standin doctor:',
      ...checked.lines,
      '',
      ...next,
    ],
  }
}
