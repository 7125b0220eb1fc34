/** The files that `standin init` writes. Each is the same in TypeScript and in JavaScript. */
import { METHODS } from './layout.js'

export const MATCHER = '/((?!_next/).*)'

export const CONFIG = `import { defineConfig } from 'standin'

export default defineConfig({
  points: [],
})
`

export const NEXT_CONFIG = `import { withStandin } from 'standin/next/config'

export default withStandin({})
`

export const PROXY = `import { createProxy } from 'standin/next/proxy'

export default createProxy()

export const config = { matcher: '${MATCHER}' }
`

export const MOUNT = `import { handle } from 'standin/next/server'

export const dynamic = 'force-dynamic'
export { ${METHODS.map((method) => `handle as ${method}`).join(', ')} }
`

export function composeProxy(file: string): string {
  const rename = file.includes('middleware')
    ? ` Rename it to ${file.replace('middleware', 'proxy')}, which runs in Node.`
    : ''
  return `${file} does not use Standin yet.${rename} Take "export" off its function, and wrap that:

    import { createProxy } from 'standin/next/proxy'

    export default createProxy(existingProxy)

    export const config = { matcher: '${MATCHER}' }

Your function runs first, and its redirects, rewrites and headers stand. The matcher must cover every page with a
point or a slot; if yours was narrower, test the path in your function.`
}

export function wrapNextConfig(file: string): string {
  return `${file} does not use Standin yet. Put withStandin around its export, outside any other wrapper:

    import { withStandin } from 'standin/next/config'

    export default withStandin(nextConfig)`
}
