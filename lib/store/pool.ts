import { storeError } from './errors.js'

const WAIT_MS = 60_000

/** Runs the task as soon as a resource is free. With a `tenantId`, it counts against that tenant's share. */
export type Pool<Resource> = <Result>(task: (lent: Resource) => Promise<Result>, tenantId?: string) => Promise<Result>

interface Borrower<Resource> {
  held: number
  /** The tasks that wait for a resource, oldest first. */
  waiting: Set<(lent: Resource) => void>
}

/**
 * Lends each resource to one task at a time. A tenant holds at most a third of them, and borrowers who wait take turns,
 * so a tenant with many tasks delays the others by one task at most. All the work that is no tenant's is one borrower,
 * which may hold every resource. A task that has waited for a minute is refused with `overloaded`.
 */
export function createPool<Resource>(resources: Resource[]): Pool<Resource> {
  const idle = [...resources]
  const share = Math.max(Math.floor(resources.length / 3), 1)
  // The order of this map is the order of the turns.
  const borrowers = new Map<string | undefined, Borrower<Resource>>()

  function mayBorrow(tenantId: string | undefined, { held }: Borrower<Resource>): boolean {
    return tenantId === undefined || held < share
  }

  function moveToBack(tenantId: string | undefined, borrower: Borrower<Resource>): void {
    borrowers.delete(tenantId)
    if (borrower.held || borrower.waiting.size) borrowers.set(tenantId, borrower)
  }

  function wait(tenantId: string | undefined, borrower: Borrower<Resource>): Promise<Resource> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        borrower.waiting.delete(receive)
        moveToBack(tenantId, borrower)
        reject(storeError('overloaded', undefined))
      }, WAIT_MS)
      function receive(lent: Resource): void {
        clearTimeout(timer)
        resolve(lent)
      }
      borrower.waiting.add(receive)
    })
  }

  function handOn(lent: Resource): void {
    for (const [tenantId, borrower] of borrowers) {
      const [receive] = borrower.waiting
      if (!receive || !mayBorrow(tenantId, borrower)) continue
      borrower.waiting.delete(receive)
      borrower.held++
      receive(lent)
      return
    }
    idle.push(lent)
  }

  return async (task, tenantId) => {
    const borrower = borrowers.get(tenantId) ?? { held: 0, waiting: new Set() }
    borrowers.set(tenantId, borrower)
    const isFree = idle.length > 0 && mayBorrow(tenantId, borrower)
    if (isFree) borrower.held++
    const lent = isFree ? (idle.pop() as Resource) : await wait(tenantId, borrower)
    try {
      return await task(lent)
    } finally {
      borrower.held--
      moveToBack(tenantId, borrower)
      handOn(lent)
    }
  }
}

/** A pool with nothing to lend, which only limits how many tasks run at once. */
export function createLimit(size: number): Pool<void> {
  return createPool(new Array<void>(size).fill(undefined))
}
