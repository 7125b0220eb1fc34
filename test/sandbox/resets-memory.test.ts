import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { expect, test } from 'vitest'
import { createBase } from '../../lib/sandbox/worker/base.js'
import { Engines } from '../../lib/sandbox/worker/engines.js'
import { STACK_TOP } from '../../lib/sandbox/worker/quickjs.js'

const wasm = new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve('quickjs-wasi/quickjs.wasm')))
const base = createBase(wasm)
const blank = { size: STACK_TOP + base.memory.length, runs: new Int32Array() }

const run = (engine, code) => engine.readString(engine.evaluate(engine.compile(code, 'test.js')))

test('the base image is the same each time that it is made', () => {
  expect(createBase(wasm).identity).toEqual(base.identity)
})

test('an engine that is used again holds no byte of its last use', () => {
  const engines = new Engines(wasm, base)
  const engine = engines.take(blank, 0)
  const fresh = Buffer.from(engine.memory)
  engine.memory.fill('a secret')
  engines.giveBack(engine)
  expect(engines.take(blank, 0)).toBe(engine)
  expect(engine.memory.equals(fresh)).toBe(true)
})

test('memory that a call has grown is used again by the next, not grown further', () => {
  const engines = new Engines(wasm, base)
  const sizes = []
  for (let i = 0; i < 20; i++) {
    const engine = engines.take(blank, sizes.at(-1) ?? 0)
    expect(run(engine, `String(Array.from({ length: 5000 }, (_, i) => new Uint8Array(1000).fill(i)).at(-1)[0])`)).toBe(
      '135',
    )
    sizes.push(engine.memory.length)
    engines.giveBack(engine)
  }
  expect(sizes[0]).toBeGreaterThan(5e6)
  expect(new Set(sizes.slice(1)).size).toBe(1)
})
