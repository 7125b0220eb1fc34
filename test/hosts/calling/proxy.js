import { createProxy } from 'standin/next/proxy'

export default createProxy()
