/** The compiler's process. It may be killed at any moment, and runs no plugin code. */
import { Worker } from 'node:worker_threads'
import { isStandinError, messageOf } from '../../common/errors.js'
import { distPath } from '../../common/paths.js'
import { compile } from '../compile.js'
import { compileStyle } from '../css/style.js'
import { isHtmlFilename } from '../decode.js'
import { compileHtml } from '../html/compile-html.js'
import type { Compiled, CompileInput, Libraries } from '../types.js'
import { killGroup } from './kill.js'
import type { FromChild, Question, Result, Task, ToChild } from './messages.js'

const [serverPid, memoryBytes = 0] = process.argv.slice(2).map(Number)

let receiveAnswer: (value: never) => void

function send(message: FromChild): void {
  process.send?.(message)
}

function ask<Answer>(question: Question): Promise<Answer> {
  send(question)
  return new Promise((resolve) => {
    receiveAnswer = resolve
  })
}

const libraries: Libraries = {
  versions: (name) => ask({ type: 'versions', name }),
  read: (pin) => ask({ type: 'read', pin }),
}

const compileFile = (input: CompileInput): Promise<Compiled> =>
  isHtmlFilename(input.filename) ? compileHtml(input) : compile(input, libraries)

async function run({ name, input }: Task): Promise<Result> {
  try {
    return { type: 'done', output: name === 'style' ? await compileStyle(input) : await compileFile(input) }
  } catch (error) {
    // The stack overflowed, here or in esbuild. The server reports the end of this process as such.
    if (error instanceof RangeError || /^The service (was stopped|is no longer)/.test(messageOf(error))) process.exit(1)
    if (!isStandinError(error)) return { type: 'refused', code: 'internal', message: messageOf(error), diagnostics: [] }
    return { type: 'refused', code: error.code, message: error.message, diagnostics: error.diagnostics }
  }
}

/**
 * Whether this process holds so much memory that it should be replaced. What a large file leaves behind must not count
 * against the next one.
 */
function isSpent(): boolean {
  return process.memoryUsage.rss() > memoryBytes / 4
}

new Worker(distPath('compiler/pool/watchdog.js'), { workerData: { serverPid, memoryBytes } }).unref()
process.on('disconnect', () => killGroup(process.pid))
process.on('message', (message: ToChild) => {
  if (message.type === 'task') void run(message.task).then((result) => send({ ...result, isSpent: isSpent() }))
  else receiveAnswer(message.value as never)
})
// Starts esbuild's own process, so that no upload's time goes on that.
await compile({ filename: 'warm-up.tsx', source: 'export default <p />' })
send({ type: 'ready' })
