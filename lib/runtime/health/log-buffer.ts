import type { logs } from '../../store/schema.js'

export type NewLine = Omit<typeof logs.$inferInsert, 'id'>

const MOST_LINES = 10_000
const MOST_LINES_OF_TENANT = 1000

/** Lines that wait to be stored. When it is full the oldest go, and a tenant that floods it loses its own. */
export class LogBuffer {
  dropped = 0
  #byTenant = new Map<string, NewLine[]>()
  #size = 0

  add(line: NewLine): void {
    const own = this.#byTenant.get(line.tenantId) ?? []
    this.#byTenant.set(line.tenantId, own)
    own.push(line)
    if (++this.#size > MOST_LINES || own.length > MOST_LINES_OF_TENANT) {
      const [first = line.tenantId] = this.#byTenant.keys()
      this.#dropOldest(own.length > 1 ? line.tenantId : first)
    }
  }

  take(): NewLine[] {
    const lines = [...this.#byTenant.values()].flat()
    this.#byTenant.clear()
    this.#size = 0
    return lines
  }

  /** Returns lines that were taken and could not be stored, ahead of the newer ones. */
  putBack(lines: NewLine[]): void {
    for (const line of [...lines, ...this.take()]) this.add(line)
  }

  #dropOldest(tenantId: string): void {
    const lines = this.#byTenant.get(tenantId)
    lines?.shift()
    if (!lines?.length) this.#byTenant.delete(tenantId)
    this.#size--
    this.dropped++
  }
}
