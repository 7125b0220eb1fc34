import { createInspector } from '../inspect/inspector.js'
import type { Inspector } from '../inspect/types.js'
import { createSandbox } from '../sandbox/sandbox.js'

/** The server's own inspector, with a real sandbox, for as long as `work` takes. */
export async function withInspector<Result>(work: (inspector: Inspector) => Promise<Result>): Promise<Result> {
  const sandbox = createSandbox({ workers: 1 })
  const inspector = createInspector(sandbox)
  try {
    return await work(inspector)
  } finally {
    await Promise.all([inspector.close(), sandbox.close()])
  }
}
