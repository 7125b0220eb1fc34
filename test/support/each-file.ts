/** Vitest runs this before each test file. It leaves the process as the next file expects to find it. */
import { afterAll, vi } from 'vitest'
import { cleanUp } from './after-file.js'

afterAll(() => {
  vi.useRealTimers()
  vi.unstubAllEnvs()
  vi.unstubAllGlobals()
  return cleanUp()
})
