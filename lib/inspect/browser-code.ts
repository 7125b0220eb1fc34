/** What is checked of the code that a new upload sends to browsers. */
import { TraceMap } from '@jridgewell/trace-mapping'
import { isRefusal } from '../common/errors.js'
import { isObject } from '../common/json.js'
import { refusal, START } from '../compiler/diagnostics.js'
import type { Compiled } from '../compiler/types.js'
import { type CrashReport, LONGEST_CRASH_MESSAGE, MOST_CRASH_FRAMES, TRIAL_MODULE } from '../protocol/crash.js'
import { PROGRAM_FILE } from '../protocol/turn.js'
import type { LoadedProgram } from '../sandbox/types.js'
import type { Findings } from './findings.js'
import { describePlace, placeInScript } from './script-places.js'
import type { Upload } from './types.js'

const FRAME = new RegExp(`${PROGRAM_FILE}:([1-9]\\d{0,8}):([1-9]\\d{0,8})`, 'g')
const EXPORT = 'export default'
const MOST_NAMED = 5

/** Runs a program's top level in the sandbox, and gives its default export. */
type Load = (program: LoadedProgram) => Promise<{ definition: unknown }>

export async function checkBrowserCode(
  compiled: Compiled,
  upload: Upload,
  findings: Findings,
  load: Load,
): Promise<void> {
  if (compiled.islandFaults.length) throw refusal('island-invalid', upload.filename, compiled.islandFaults)
  warnOfStaticClientCode(compiled, upload, findings)
  await tryScript(compiled, upload, findings, load)
}

/** This is only a warning, because client components that are not interactive work without their script. */
function warnOfStaticClientCode({ clientCode }: Compiled, { site }: Upload, findings: Findings): void {
  if (!clientCode || clientCode.isSent || !clientCode.modules.length) return
  const { modules } = clientCode
  const more = modules.length > MOST_NAMED ? ` and ${modules.length - MOST_NAMED} more` : ''
  const fix = site.browserAllowed ? 'Add "browser" to "capabilities".' : 'This site gives "browser" to no plugin.'
  findings.warn(
    ['capabilities'],
    `has 'use client' in ${modules.slice(0, MOST_NAMED).join(', ')}${more}, but not the capability "browser". Those components are shown as static HTML, in which no effect or handler runs. ${fix}`,
  )
}

async function tryScript(
  { browser, program }: Compiled,
  upload: Upload,
  findings: Findings,
  load: Load,
): Promise<void> {
  if (!browser || !program.browserMap) return
  const map = JSON.parse(program.browserMap)
  // The script keeps its columns, and starts on the second line.
  const script = Buffer.from(browser.script.content).toString().replace(EXPORT, ' '.repeat(EXPORT.length))
  const code = `(async function ($require, $module) { 'use strict'; const $script =\n${script}
$module.exports = { default: await $require('${TRIAL_MODULE}').tryScript($script, $require, ${JSON.stringify(browser.globals)}) } })`

  let thrown: unknown
  try {
    thrown = (await load({ code, map: JSON.stringify({ ...map, mappings: `;${map.mappings}` }), templates: [] }))
      .definition
  } catch (error) {
    if (!isRefusal(error)) throw error
    const [place] = error.diagnostics
    const message = `has browser code that does not finish loading in the trial: ${error.message}`
    if (place) throw refusal('trial-failed', upload.filename, [{ ...place, message }], error.limit)
    return findings.warn([], `${message} Check it in a preview.`)
  }
  if (!isObject(thrown)) return

  const frames = [...String(thrown.stack).matchAll(FRAME)]
    .slice(0, MOST_CRASH_FRAMES)
    .map(([, line, column]): CrashReport['frames'][number] => [Number(line) - 1, Number(column)])
  const place = placeInScript(
    new TraceMap(map),
    frames.filter(([line]) => line > 0),
  )
  const error =
    String(thrown.message).slice(0, LONGEST_CRASH_MESSAGE) + describePlace(place.line ? { owner: place.owner } : place)
  const at = { ...START, line: place.line ?? START.line }
  // After the trial has had to guess an answer of the DOM, a failure may be its own fault: a package may need a real
  // DOM, and code may fail to parse the made-up answer. Such a failure is only a warning.
  const isCertain =
    !thrown.hasGuessed || error.startsWith('ReferenceError') || !(place.owner || error.startsWith('SyntaxError'))
  if (isCertain)
    throw refusal('trial-failed', upload.filename, [
      { ...at, message: `has browser code that throws while it loads: ${error}` },
    ])
  findings.warnings.push({
    ...at,
    message: `has browser code that the trial could not load without a real browser: ${error}. Check it in a preview.`,
  })
}
