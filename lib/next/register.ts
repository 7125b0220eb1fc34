/**
 * Starts Standin, as part of the instrumentation that Next runs before the first request. From Next 16.5 on,
 * `withStandin` adds it there. On earlier versions the host's `instrumentation` file calls it.
 */
export async function register(): Promise<void> {
  if (process.env.NEXT_RUNTIME === 'nodejs') await (await import('./start.js')).start()
}
