import { createProxy } from 'standin/next/proxy'

export default createProxy()

export const config = { matcher: '/((?!_next/).*)' }
