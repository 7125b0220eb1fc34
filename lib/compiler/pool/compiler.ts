import { StandinError } from '../../common/errors.js'
import { type Limits, limitError } from '../../common/limits.js'
import type { Libraries } from '../types.js'
import type { Task, Tasks } from './messages.js'
import { CompilerProcess } from './process.js'

interface CompilerJob {
  tenantId: string
  filename: string
  libraries: Libraries
  limits: Pick<Limits, 'compileMs' | 'queuedCalls'>
}

export interface Compiler {
  run<Name extends keyof Tasks>(
    name: Name,
    input: Tasks[Name]['input'],
    job: CompilerJob,
  ): Promise<Tasks[Name]['output']>
  close(): Promise<void>
}

/** How long a process stays idle before it is ended, unless it is the last one. */
const SPARE_MS = 30_000

/**
 * Native parsers can spin or overflow their stack, so they run in child processes, started when first needed. A tenant
 * has one task running at a time, which leaves the other processes to other tenants.
 */
export function createCompiler({ processes = 4, memoryBytes = 2 ** 30 } = {}): Compiler {
  const all = new Set<CompilerProcess>()
  const idle = new Map<CompilerProcess, NodeJS.Timeout>()
  const busyTenants = new Set<string>()
  const waiting: { tenantId: string; start(): void }[] = []
  let isClosed = false

  function startNext(): void {
    const index = waiting.findIndex(({ tenantId }) => !busyTenants.has(tenantId))
    const [next] = index < 0 || busyTenants.size >= processes ? [] : waiting.splice(index, 1)
    if (!next) return
    busyTenants.add(next.tenantId)
    next.start()
  }

  function take(): CompilerProcess {
    if (isClosed) throw new StandinError('overloaded', 'The server is shutting down. Upload the file again.')
    for (const [child, timer] of [...idle].reverse()) {
      clearTimeout(timer)
      idle.delete(child)
      if (child.isAlive) return child
    }
    const child = new CompilerProcess(memoryBytes)
    all.add(child)
    void child.exited.then(() => all.delete(child))
    return child
  }

  function release(child: CompilerProcess): void {
    const retire = (): void => {
      if (idle.size > 1 && idle.delete(child)) child.kill()
    }
    if (child.isAlive) idle.set(child, setTimeout(retire, SPARE_MS).unref())
  }

  return {
    async run(name, input, { tenantId, filename, libraries, limits: { compileMs, queuedCalls } }) {
      if (waiting.filter((each) => each.tenantId === tenantId).length >= queuedCalls) {
        throw limitError('queuedCalls', queuedCalls, 'Too many uploads are waiting', { code: 'overloaded' })
      }
      await new Promise<void>((start) => {
        waiting.push({ tenantId, start })
        startNext()
      })
      let child: CompilerProcess | undefined
      try {
        child = take()
        return (await child.run({ name, input } as Task, { filename, libraries, compileMs })) as never
      } finally {
        if (child) release(child)
        busyTenants.delete(tenantId)
        // The tenant's next task goes behind those of others, however long it has waited.
        waiting.sort((a, b) => Number(a.tenantId === tenantId) - Number(b.tenantId === tenantId))
        startNext()
      }
    },
    async close() {
      isClosed = true
      for (const child of all) child.kill()
      await Promise.all([...all].map((child) => child.exited))
    },
  }
}
