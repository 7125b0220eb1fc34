import { readFileSync } from 'node:fs'
import { sha256 } from '../../common/hash.js'
import { distPath } from '../../common/paths.js'
import { Engine } from './engine.js'
import { type Handle, STACK_BYTES, STACK_TOP } from './quickjs.js'

const STEPS = ['load', 'seal', 'describe', 'start', 'resume', 'report'] as const

/** QuickJS with the guest runtime and no plugin. Every worker makes the same one, byte for byte. */
export interface Base {
  /** The memory from `STACK_TOP` on. */
  memory: Buffer
  /** The exports of guest/main.ts. */
  steps: Record<(typeof STEPS)[number], Handle>
  /** What it has allocated, which is not counted against a plugin. */
  allocatedBytes: number
  /** Tells this engine and runtime from any other. */
  identity: Buffer
}

function startEngine(wasm: WebAssembly.Module): Engine {
  const engine = new Engine(wasm)
  engine.quickjs._initialize()
  if (engine.quickjs.qjs_init() !== 0) throw new Error('QuickJS did not start.')
  engine.quickjs.qjs_set_max_stack_size(STACK_BYTES)
  engine.quickjs.qjs_set_interrupt_handler(1)
  return engine
}

export function createBase(wasm: WebAssembly.Module): Base {
  // The runtime is compiled in another instance, to keep the parser's garbage out of the memory that every call copies.
  const bytecode = startEngine(wasm).compile(readFileSync(distPath('guest.js'), 'utf8'), '<standin>')
  const engine = startEngine(wasm)
  const guest = engine.call(engine.evaluate(bytecode), engine.newBridge())
  const steps = Object.fromEntries(STEPS.map((step) => [step, engine.property(guest, step)])) as Base['steps']
  const allocatedBytes = engine.quickjs.qjs_get_allocated_size()
  const memory = Buffer.from(new Uint8Array(engine.memory.subarray(STACK_TOP)).buffer)
  return { memory, steps, allocatedBytes, identity: Buffer.from(sha256(memory), 'hex') }
}
