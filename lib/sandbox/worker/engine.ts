import type { Thrown } from '../../protocol/turn.js'
import { type Handle, instantiate, type Pointer, type QuickJs } from './quickjs.js'

const STRIP_SOURCE = 1 << 4
/** Where QuickJS is told to put the length of a result: at the bottom of the stack, which its own limit keeps free. */
const LENGTH: Pointer = 16

/** An exception that reached the worker: a syntax error, or one that a guest cannot catch. */
export class GuestException extends Error {
  readonly thrown: Thrown

  constructor(thrown: Thrown) {
    super(thrown.message)
    this.thrown = thrown
  }
}

const outOfMemory = (): Error => new GuestException({ name: 'InternalError', message: 'out of memory', stack: '' })

/** The worker's side of a running guest. Each method ends the guest by throwing, which no guest code can catch. */
export interface Supervisor {
  poll(): void
  now(): number
  bridge(name: string, first: string, second: string, third: string): string | undefined
}

/**
 * One instance of QuickJS. Its memory is overwritten before each use, so nothing needs to be freed, and an exception
 * thrown through the engine's frames does no harm.
 */
export class Engine {
  readonly quickjs: QuickJs
  /** Unset while the base image is made. Time stands still then, so that the image is the same in every worker. */
  supervisor: Supervisor | undefined
  #memory: Buffer = Buffer.alloc(0)

  constructor(wasm: WebAssembly.Module) {
    this.quickjs = instantiate(wasm, {
      poll: () => this.supervisor?.poll(),
      call: (count, args) => this.#bridge(count, args),
      now: () => this.supervisor?.now() ?? 0,
    })
  }

  /** Do not keep this buffer, because it is emptied when the memory grows. */
  get memory(): Buffer {
    if (!this.#memory.length) this.#memory = Buffer.from(this.quickjs.memory.buffer)
    return this.#memory
  }

  compile(code: string, filename: string): Uint8Array {
    const [source, length] = this.#write(code)
    const start = this.quickjs.qjs_compile(source, length, this.#write(filename)[0], 0, STRIP_SOURCE, LENGTH) >>> 0
    if (!start) throw this.#exception()
    return new Uint8Array(this.memory.subarray(start, start + this.memory.readUInt32LE(LENGTH)))
  }

  evaluate(bytecode: Uint8Array): Handle {
    const start = this.#allocate(bytecode.length)
    this.memory.set(bytecode, start)
    const value = this.#checked(this.quickjs.qjs_eval_bytecode(start, bytecode.length))
    // The bytecode is wiped, so that it takes no room in an image.
    this.memory.fill(0, start, start + bytecode.length)
    this.quickjs.free(start)
    return value
  }

  call(callee: Handle, ...args: Handle[]): Handle {
    const list = this.#allocate(4 * args.length + 4)
    for (const [index, arg] of args.entries()) this.memory.writeUInt32LE(arg >>> 0, list + 4 * index)
    return this.#checked(this.quickjs.qjs_call(callee, this.quickjs.qjs_get_undefined(), args.length, list))
  }

  runJobs(): void {
    while (this.quickjs.qjs_is_job_pending()) {
      if (this.quickjs.qjs_execute_pending_job() < 0) throw this.#exception()
    }
  }

  /** The guest function that calls `Supervisor.bridge`. */
  newBridge(): Handle {
    return this.#checked(this.quickjs.qjs_new_host_function(...this.#write('host'), 4))
  }

  newString(text: string): Handle {
    const [start, length] = this.#write(text)
    const value = this.#checked(this.quickjs.qjs_new_string(start, length))
    this.quickjs.free(start)
    return value
  }

  property(object: Handle, name: string): Handle {
    return this.quickjs.qjs_get_prop_string(object, this.#write(name)[0])
  }

  /** Gives at most `maxBytes`. Any other value reads as empty, since converting it would run guest code. */
  readString(value: Handle, maxBytes = Infinity): string {
    if (!this.quickjs.qjs_is_string(value)) return ''
    const start = this.quickjs.qjs_get_string_len(value, LENGTH) >>> 0
    if (!start) throw outOfMemory()
    const text = this.memory.toString('utf8', start, start + Math.min(this.memory.readUInt32LE(LENGTH), maxBytes))
    this.quickjs.qjs_free_cstring(start)
    return text
  }

  /** Where the running guest is. */
  stack(): string {
    return this.#describe(this.quickjs.qjs_new_error()).stack
  }

  #bridge(count: number, args: Pointer): Handle {
    const arg = (index: number): string =>
      index < count ? this.readString(this.memory.readUInt32LE(args + 4 * index)) : ''
    const answer = this.supervisor?.bridge(arg(0), arg(1), arg(2), arg(3))
    return answer === undefined ? this.quickjs.qjs_get_undefined() : this.newString(answer)
  }

  #allocate(bytes: number): Pointer {
    const start = this.quickjs.malloc(bytes) >>> 0
    if (!start) throw outOfMemory()
    return start
  }

  #write(text: string): [start: Pointer, length: number] {
    const length = Buffer.byteLength(text)
    const start = this.#allocate(length + 1)
    this.memory.write(text, start, length)
    this.memory[start + length] = 0
    return [start, length]
  }

  #checked(value: Handle): Handle {
    if (this.quickjs.qjs_is_exception(value)) throw this.#exception()
    return value
  }

  #exception(): GuestException {
    return new GuestException(this.#describe(this.quickjs.qjs_get_exception()))
  }

  #describe(error: Handle): Thrown {
    const read = (name: string): string => this.readString(this.property(error, name), 8192)
    return { name: read('name'), message: read('message'), stack: read('stack') }
  }
}
