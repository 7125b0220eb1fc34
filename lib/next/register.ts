/** `withStandin` adds this module to the host's instrumentation, which Next runs before the first request. */
export async function register(): Promise<void> {
  if (process.env.NEXT_RUNTIME === 'nodejs') await (await import('./start.js')).start()
}
