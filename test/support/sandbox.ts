/**
 * The sandbox and the compiler that test files share, since starting them takes about a second. They end with the
 * process. A test of their queues or their closing makes its own.
 */
import { createInspector } from '../../lib/inspect/inspector.js'
import { createSandbox } from '../../lib/sandbox/sandbox.js'

export const sandbox = createSandbox({ workers: 2 })
export const inspector = createInspector(sandbox)
