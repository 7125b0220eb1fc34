/** The compiler's process. It may be killed at any moment, and runs no plugin code. */
import { Worker } from 'node:worker_threads'
import { isStandinError } from '../../common/errors.js'
import { distPath } from '../../common/paths.js'
import { compile } from '../compile.js'
import { scopeCss } from '../css/scope.js'
import type { Libraries } from '../types.js'
import { killGroup } from './kill.js'
import type { FromChild, Question, Task, ToChild } from './messages.js'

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

async function run({ name, input }: Task): Promise<void> {
  try {
    send({ type: 'done', output: name === 'style' ? scopeCss(input) : await compile(input, libraries) })
  } catch (error) {
    // Anything else, such as a stack overflow or the death of esbuild, ends this process, and a fresh one takes over.
    if (!isStandinError(error)) throw error
    send({ type: 'refused', code: error.code, message: error.message, diagnostics: error.diagnostics })
  }
}

const [serverPid, memoryBytes] = process.argv.slice(2).map(Number)
new Worker(distPath('compiler/pool/watchdog.js'), { workerData: { serverPid, memoryBytes } }).unref()
process.on('disconnect', () => killGroup(process.pid))
process.on('message', (message: ToChild) => {
  if (message.type === 'task') void run(message.task)
  else receiveAnswer(message.value as never)
})
// Starts esbuild's own process, so that no upload's time goes on that.
await compile({ filename: 'warm-up.tsx', source: 'export default <p />' })
send({ type: 'ready' })
