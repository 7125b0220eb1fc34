/** Each open fetch holds a socket and perhaps a decompressor, and the process has only so many of either. */
export const OPEN_FETCHES_OF_TENANT = 64

interface Share {
  open: number
  waiting: Set<() => void>
}

const shares = new Map<string, Share>()

function waitForTurn({ waiting }: Share, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    waiting.add(resolve)
    signal.addEventListener('abort', () => waiting.delete(resolve) && reject(signal.reason))
  })
}

/**
 * Runs `work` as one of the tenant's open fetches. If it has too many, this waits its turn until `signal` is aborted.
 */
export async function asOpenFetch<Result>(
  tenantId: string,
  signal: AbortSignal,
  work: () => Promise<Result>,
): Promise<Result> {
  signal.throwIfAborted()
  const share = shares.get(tenantId) ?? { open: 0, waiting: new Set() }
  shares.set(tenantId, share)
  if (share.open < OPEN_FETCHES_OF_TENANT) share.open++
  else await waitForTurn(share, signal)
  try {
    return await work()
  } finally {
    const [next] = share.waiting
    if (next) {
      share.waiting.delete(next)
      next()
    } else if (--share.open === 0) shares.delete(tenantId)
  }
}
