import { StandinError } from '../../common/errors.js'
import { limitError } from '../../common/limits.js'

/** How long after an overrun a tenant's calls stay in the slow lane. */
const PROBATION_MS = 10_000
/** When a tenant overruns again, its calls that have waited this long are shed. */
const SLOW_LANE_WAIT_MS = 500
const LONGEST_REST_MS = 1000
/** When more calls than this are queued across all tenants, only a tenant with nothing queued gets a place. */
const CROWDED = 4096

export interface Ticket<Thread> {
  tenantId: string
  /** A call that has had a turn goes before those that have not, and is not refused a place. */
  begun: boolean
  queuedCalls: number
  maxWaitMs: number
  prefers(thread: Thread): boolean
}

interface Waiter<Thread> extends Ticket<Thread> {
  since: number
  resolve(thread: Thread): void
  reject(error: StandinError): void
}

interface Tenant<Thread> {
  waiters: Waiter<Thread>[]
  running: number
  /** The workers' time that it has had, on a scale that all tenants share. The one with the least goes next. */
  servedMs: number
}

/**
 * Shares the workers out by time. No tenant holds all of them at once, and the tenants that have lately overrun a
 * limit share the slow lane: the last worker, for at most half of its time.
 */
export class Scheduler<Thread extends { ready: boolean }> {
  queued = 0
  readonly #threads: Thread[]
  readonly #now: () => number
  readonly #busySince = new Map<Thread, number>()
  /** The tenants that have a call waiting or running. */
  readonly #tenants = new Map<string, Tenant<Thread>>()
  readonly #probationEnds = new Map<string, number>()
  #slowLaneOpensAt = 0
  #servedMs = 0

  constructor(threads: Thread[], now = (): number => performance.now()) {
    this.#threads = threads
    this.#now = now
  }

  /** Rejects with `overloaded`. The thread is the caller's until it is released. */
  acquire(ticket: Ticket<Thread>): Promise<Thread> {
    const tenant = this.#tenants.get(ticket.tenantId) ?? { waiters: [], running: 0, servedMs: this.#servedMs }
    const { waiters } = tenant
    this.#tenants.set(ticket.tenantId, tenant)
    return new Promise((resolve, reject) => {
      const waiter = { ...ticket, since: this.#now(), resolve, reject }
      const place = ticket.begun ? waiters.findLastIndex(({ begun }) => begun) + 1 : waiters.length
      waiters.splice(place, 0, waiter)
      this.queued++
      this.dispatch()
      if (ticket.begun || waiters.at(-1) !== waiter) return
      const isNew = (known: Waiter<Thread>): boolean => known === waiter
      if (waiters.length > ticket.queuedCalls) this.#shed(ticket.tenantId, isNew, queueFull(ticket.queuedCalls))
      else if (waiters.length > 1 && this.queued > CROWDED) this.#shed(ticket.tenantId, isNew, tooBusy)
    })
  }

  release(thread: Thread, tenantId: string, overran: boolean): void {
    const now = this.#now()
    const tookMs = now - (this.#busySince.get(thread) ?? now)
    const tenant = this.#tenants.get(tenantId) as Tenant<Thread>
    this.#busySince.delete(thread)
    tenant.running--
    tenant.servedMs += tookMs
    if (overran) {
      if (this.#isOnProbation(tenantId, now)) {
        this.#slowLaneOpensAt = now + Math.min(tookMs, LONGEST_REST_MS)
        this.#shed(tenantId, ({ begun, since }) => !begun && now - since > SLOW_LANE_WAIT_MS, overrunsOften)
      }
      this.#probationEnds.set(tenantId, now + PROBATION_MS)
    }
    this.#forgetIfIdle(tenantId)
    this.dispatch()
  }

  /** To be called every few milliseconds while anything is queued. */
  tick(): void {
    const now = this.#now()
    this.dispatch()
    for (const tenantId of this.#tenants.keys()) {
      this.#shed(tenantId, ({ since, maxWaitMs }) => now - since > maxWaitMs, tooBusy)
    }
    for (const [tenantId, end] of this.#probationEnds) if (end <= now) this.#probationEnds.delete(tenantId)
  }

  rejectAll(error: StandinError): void {
    for (const tenantId of this.#tenants.keys()) {
      this.#shed(
        tenantId,
        () => true,
        () => error,
      )
    }
  }

  /** Gives each free thread to the tenant whose turn it is. */
  dispatch(): void {
    while (this.queued) {
      const free = this.#threads.filter((thread) => thread.ready && !this.#busySince.has(thread))
      const next = free.length ? this.#choose(free) : undefined
      if (!next) return
      const { tenant, threads } = next
      const waiter = tenant.waiters.shift() as Waiter<Thread>
      const thread = threads.find(waiter.prefers) ?? (threads[0] as Thread)
      this.queued--
      tenant.running++
      // A tenant that has fallen behind is moved up to the others, so that it saves up no credit.
      this.#servedMs = tenant.servedMs = Math.max(this.#servedMs, tenant.servedMs)
      this.#busySince.set(thread, this.#now())
      waiter.resolve(thread)
    }
  }

  #choose(free: Thread[]): { tenant: Tenant<Thread>; threads: Thread[] } | undefined {
    const now = this.#now()
    const share = Math.max(1, this.#threads.length - 1)
    const slowLane = now >= this.#slowLaneOpensAt ? free.filter((thread) => thread === this.#threads.at(-1)) : []
    let next: { tenant: Tenant<Thread>; threads: Thread[] } | undefined
    for (const [tenantId, tenant] of this.#tenants) {
      if (!tenant.waiters.length || tenant.running >= share) continue
      if (next && next.tenant.servedMs <= tenant.servedMs) continue
      const threads = this.#isOnProbation(tenantId, now) ? slowLane : free
      if (threads.length) next = { tenant, threads }
    }
    return next
  }

  #isOnProbation(tenantId: string, now: number): boolean {
    return now < (this.#probationEnds.get(tenantId) ?? 0)
  }

  #shed(tenantId: string, isShed: (waiter: Waiter<Thread>) => boolean, error: () => StandinError): void {
    const tenant = this.#tenants.get(tenantId) as Tenant<Thread>
    const shed = tenant.waiters.filter(isShed)
    if (!shed.length) return
    tenant.waiters = tenant.waiters.filter((waiter) => !isShed(waiter))
    this.queued -= shed.length
    for (const { reject } of shed) reject(error())
    this.#forgetIfIdle(tenantId)
  }

  #forgetIfIdle(tenantId: string): void {
    const tenant = this.#tenants.get(tenantId)
    if (!tenant?.waiters.length && !tenant?.running) this.#tenants.delete(tenantId)
  }
}

const queueFull = (queuedCalls: number) => (): StandinError =>
  limitError('queuedCalls', queuedCalls, 'Too many calls of this tenant are waiting', { code: 'overloaded' })

const tooBusy = (): StandinError => new StandinError('overloaded', 'The sandbox is too busy to run this call.')

const overrunsOften = (): StandinError =>
  new StandinError('overloaded', "The call was not run, since this tenant's plugins keep passing their limits.")
