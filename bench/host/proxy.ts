import { createProxy } from 'standin/next/proxy'

export default process.env.BENCH_BARE ? async (): Promise<void> => {} : createProxy()

export const config = { matcher: '/((?!_next/).*)' }
