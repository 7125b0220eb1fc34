import { afterAll } from 'vitest'
import { sha256 } from '../../lib/common/hash.js'
import { DEFAULT_LIMITS } from '../../lib/common/limits.js'
import { compile } from '../../lib/compiler/compile.js'
import { createSandbox } from '../../lib/sandbox/sandbox.js'

export const OPERATIONS = ['render', 'action', 'run', 'on']

/** For tests in which time is not the subject. */
export const AMPLE = { cpuMs: 20_000, initCpuMs: 20_000, wallMs: 60_000 }

export const REQUEST = { method: 'GET', path: '/home', params: {}, search: '', locale: 'en', headers: {} }

/** A plugin whose four functions each run `body`, which starts on line 4 when `top` is one line. */
export function plugin(body, top = '') {
  return `import { definePlugin, notFound, redirect } from 'standin/plugin'
${top}
async function work(context) {
${body}
}
export default definePlugin({ name: 'test', points: { home: { component: work, action: work, run: work, on: work } } })
`
}

const compiled = new Map()

export function programOf(source) {
  if (!compiled.has(source)) compiled.set(source, compile({ filename: 'test.tsx', source }))
  return { id: sha256(source), load: async () => (await compiled.get(source)).program }
}

let tenants = 0

/** Each job is of a new tenant unless one is named, so that no test is queued behind another's overrun. */
export function jobOf(source, { tenantId = `tenant-${tenants++}`, limits = {}, program = programOf(source) } = {}) {
  return { tenantId, program, limits: { ...DEFAULT_LIMITS, ...AMPLE, ...limits } }
}

export function callOf(source, options = {}) {
  const { operation = 'run', point = 'home', input = {}, hostCall = async () => null } = options
  const tenant = { id: 't1', slug: 'acme', name: 'Acme' }
  return {
    ...jobOf(source, options),
    point,
    operation,
    input: { data: {}, settings: {}, tenant, user: null, request: REQUEST, ...input },
    rules: { within: [], actions: [], components: [], islands: [] },
    hostCall,
  }
}

/** A sandbox that is closed after the file's tests, and short ways to call it. */
export function useSandbox(options = { workers: 2 }) {
  const sandbox = createSandbox(options)
  afterAll(() => sandbox.close())
  const call = (source, options) => sandbox.call(callOf(source, options))

  async function value(source, options) {
    const { outcome } = await call(source, options)
    if (outcome.type === 'failed') throw outcome.error
    return outcome.value
  }

  async function failure(source, options) {
    const { outcome } = await call(source, options)
    if (outcome.type !== 'failed') throw new Error(`The call ended as ${JSON.stringify(outcome).slice(0, 200)}.`)
    return outcome.error
  }

  return { sandbox, call, value, failure }
}

/** A host call that is answered when the test says so. */
export function heldHostCall() {
  const held = { count: 0 }
  const answered = new Promise((resolve) => {
    held.answer = resolve
  })
  held.made = new Promise((resolve) => {
    held.hostCall = () => {
      held.count++
      resolve()
      return answered
    }
  })
  return held
}
