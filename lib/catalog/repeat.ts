/** Runs a task that never rejects again and again, never twice at once. Stopping waits for a run that is under way. */
export function repeat(intervalMs: number, task: () => Promise<void>): () => Promise<void> {
  let running: Promise<void> | undefined
  const timer = setInterval(() => {
    running ??= task().finally(() => {
      running = undefined
    })
  }, intervalMs).unref()
  return async () => {
    clearInterval(timer)
    await running
  }
}
