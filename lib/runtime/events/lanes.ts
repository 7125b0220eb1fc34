const AT_ONCE = 16
const AT_ONCE_FOR_TENANT = 2

/** Runs one delivery of a plugin. Resolves with whether there was one, and never rejects. */
type Step = (tenantId: string, plugin: string) => Promise<boolean>

/** Decides whose delivery runs next: tenants take turns, and so do a tenant's plugins, each with one at a time. */
export class Lanes {
  readonly #step: Step
  /** The waiting plugins of each tenant. A tenant or a plugin that is served moves to the back. */
  readonly #waiting = new Map<string, Set<string>>()
  readonly #running = new Set<{ tenantId: string; plugin: string; done: Promise<void> }>()
  #stopped = false

  constructor(step: Step) {
    this.#step = step
  }

  wake(tenantId: string, plugin: string): void {
    if (this.#stopped) return
    this.#waiting.set(tenantId, (this.#waiting.get(tenantId) ?? new Set<string>()).add(plugin))
    this.#fill()
  }

  async stop(): Promise<void> {
    this.#stopped = true
    this.#waiting.clear()
    await Promise.all([...this.#running].map(({ done }) => done))
  }

  #fill(): void {
    // A tenant that is put back at the end is met again by this same loop.
    for (const [tenantId, plugins] of this.#waiting) {
      if (this.#running.size >= AT_ONCE) return
      const busy = [...this.#running].filter((lane) => lane.tenantId === tenantId).map((lane) => lane.plugin)
      const plugin = busy.length < AT_ONCE_FOR_TENANT ? [...plugins].find((name) => !busy.includes(name)) : undefined
      if (plugin === undefined) continue
      plugins.delete(plugin)
      this.#waiting.delete(tenantId)
      if (plugins.size) this.#waiting.set(tenantId, plugins)
      this.#start(tenantId, plugin)
    }
  }

  #start(tenantId: string, plugin: string): void {
    const done = this.#step(tenantId, plugin).then((mayHaveMore) => {
      this.#running.delete(lane)
      if (mayHaveMore) this.wake(tenantId, plugin)
      else this.#fill()
    })
    const lane = { tenantId, plugin, done }
    this.#running.add(lane)
  }
}
