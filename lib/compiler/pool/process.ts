import { type ChildProcess, fork } from 'node:child_process'
import type { Socket } from 'node:net'
import { StandinError } from '../../common/errors.js'
import { limitError } from '../../common/limits.js'
import { distPath } from '../../common/paths.js'
import { refusal, START } from '../diagnostics.js'
import type { Libraries } from '../types.js'
import { watchCpuTime } from './cpu-time.js'
import { killGroup } from './kill.js'
import type { FromChild, Task, ToChild } from './messages.js'

interface Job {
  filename: string
  libraries: Libraries
  compileMs: number
}

const START_MS = 60_000
/** `compileMs` counts CPU time. A task that gets none, or waits for a library that never comes, ends at this backstop. */
const BACKSTOP_FACTOR = 20
const LEAST_BACKSTOP_MS = 60_000
const LONGEST_TIMER_MS = 2 ** 31 - 1
const TOO_BUSY = 'The server is too busy to compile the file. Upload it again shortly.'
const TOO_COMPLEX =
  'is too deeply nested or too complex to compile. Flatten its deepest expression, or make it smaller.'

/** One child process, which does one task at a time. */
export class CompilerProcess {
  readonly exited: Promise<void>
  readonly #child: ChildProcess
  readonly #ready: Promise<unknown>
  #isAlive = true
  /** The start of what the process has written to standard error, which says why it could not start. */
  #complaint = ''
  #listener: (message: FromChild | { type: 'exit' }) => void = () => {}

  constructor(memoryBytes: number) {
    const { SystemRoot, LD_LIBRARY_PATH, ESBUILD_BINARY_PATH } = process.env
    this.#child = fork(distPath('compiler/pool/child.js'), [String(process.pid), String(memoryBytes)], {
      // It reads hostile input with native code, so it gets none of the server's secrets.
      env: { NODE_ENV: 'production', SystemRoot, LD_LIBRARY_PATH, ESBUILD_BINARY_PATH },
      // Syntax trees are large and short-lived, which suits a large young generation.
      execArgv: ['--max-semi-space-size=32', `--max-old-space-size=${Math.ceil(memoryBytes / 2 ** 20)}`],
      detached: process.platform !== 'win32',
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    })
    const stderr = this.#child.stderr as Socket
    stderr.setEncoding('utf8').on('data', (text) => (this.#complaint = (this.#complaint + text).slice(0, 4000)))
    stderr.unref()
    this.#child.on('message', (message: FromChild) => this.#listener(message))
    this.exited = new Promise<unknown>((resolve) => this.#child.on('exit', resolve).on('error', resolve)).then(() => {
      this.kill()
      this.#listener({ type: 'exit' })
    })
    this.#ready = new Promise((resolve) => {
      const timer = setTimeout(() => this.kill(), START_MS).unref()
      this.#listener = () => resolve(clearTimeout(timer))
    })
    // An idle compiler keeps no program from ending.
    this.#child.unref()
    this.#child.channel?.unref()
  }

  get isAlive(): boolean {
    return this.#isAlive
  }

  async run(task: Task, job: Job): Promise<unknown> {
    this.#child.ref()
    let backstop: NodeJS.Timeout | undefined
    let endWatch: (() => void) | undefined
    try {
      await this.#ready
      if (!this.#isAlive) {
        // The cause names paths of the server, so it is for the log and not for whoever uploads.
        const cause = new Error(this.#complaint.trim() || 'It gave no reason.')
        throw new StandinError('internal', "The compiler's process could not be started.", { cause })
      }
      return await new Promise((resolve, reject) => {
        const abort = (error: unknown): void => {
          this.kill()
          reject(error)
        }
        const answer = (value: Promise<Extract<ToChild, { type: 'answer' }>['value']>): unknown =>
          value.then((found) => this.#send({ type: 'answer', value: found }), abort)
        this.#listener = (message) => {
          if ('isSpent' in message && message.isSpent) this.kill()
          if (message.type === 'done') resolve(message.output)
          else if (message.type === 'refused') reject(new StandinError(message.code, message.message, message))
          else if (message.type === 'versions') answer(job.libraries.versions(message.name))
          else if (message.type === 'read') answer(job.libraries.read(message.pin))
          else reject(refusal('limit-exceeded', job.filename, [{ ...START, message: TOO_COMPLEX }]))
        }
        const backstopMs = Math.min(Math.max(job.compileMs * BACKSTOP_FACTOR, LEAST_BACKSTOP_MS), LONGEST_TIMER_MS)
        backstop = setTimeout(() => abort(new StandinError('overloaded', TOO_BUSY)), backstopMs)
        endWatch = watchCpuTime(this.#child.pid as number, job.compileMs, () => abort(tooSlow(job)))
        this.#send({ type: 'task', task })
      })
    } finally {
      clearTimeout(backstop)
      endWatch?.()
      if (this.#isAlive) this.#child.unref()
    }
  }

  kill(): void {
    if (!this.#isAlive) return
    this.#isAlive = false
    this.#child.ref()
    if (this.#child.pid) killGroup(this.#child.pid)
  }

  #send(message: ToChild): void {
    if (this.#isAlive) this.#child.send(message)
  }
}

function tooSlow({ filename, compileMs }: Job): StandinError {
  const diagnostics = [{ ...START, message: 'takes too long to compile. Make it smaller or less deeply nested.' }]
  return limitError('compileMs', compileMs, `${filename} takes too long to compile`, { diagnostics })
}
