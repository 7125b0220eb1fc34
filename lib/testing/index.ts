/** `standin/testing`: a plugin in the real sandbox, for its author's own tests. */
import { createInspector } from '../inspect/inspector.js'
import { createSandbox } from '../sandbox/sandbox.js'
import { readUpload } from './files.js'
import { createTestPlugin } from './plugin.js'
import type { TestOptions, TestPlugin } from './types.js'

export type { TestOptions, TestPage, TestPlugin, TestVisit } from './types.js'

/** Checks the file as an upload is checked, and rejects with the same diagnostics. Call `close()` when done. */
export async function loadPlugin(file: string | URL, options: TestOptions = {}): Promise<TestPlugin> {
  const upload = await readUpload(file, options)
  const sandbox = createSandbox()
  const inspector = createInspector(sandbox)
  try {
    return createTestPlugin(sandbox, upload, await inspector.plugin(upload), options)
  } catch (error) {
    await sandbox.close()
    throw error
  } finally {
    await inspector.close()
  }
}
