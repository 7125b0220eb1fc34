/** The files that `standin init` writes. Each is the same in TypeScript and in JavaScript. */
import { STANDIN_ENTRY } from '../../next/host-matcher.js'
import { INSTRUMENTATION_ENTRY } from '../../next/support/convention-files.js'
import { METHODS } from './layout.js'

export const CONFIG = `import { defineConfig } from 'standin'

export default defineConfig({
  points: [],
})
`

export const NEXT_CONFIG = `import { withStandin } from 'standin/next/config'

export default withStandin({})
`

/** A `middleware` file runs on the Edge runtime unless it names another. A `proxy` file must not name a runtime. */
export const isMiddleware = (file: string): boolean => /(^|\/)middleware\./.test(file)

export const proxySource = (file: string): string => `import { createProxy } from 'standin/next/proxy'

export default createProxy()

export const config = { ${isMiddleware(file) ? "runtime: 'nodejs', " : ''}matcher: '${STANDIN_ENTRY}' }
`

export const INSTRUMENTATION = `export { register } from '${INSTRUMENTATION_ENTRY}'
`

export const MOUNT = `import { handle } from 'standin/next/server'

export { ${METHODS.map((method) => `handle as ${method}`).join(', ')} }
`
