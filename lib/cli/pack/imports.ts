import type { OnResolveResult, Plugin } from 'esbuild'
import { insteadOfModule } from '../../compiler/next-modules.js'
import { GUEST_MODULES } from '../../protocol/call.js'

function refuse(text: string): OnResolveResult {
  return { errors: [{ text }] }
}

function isProvided(specifier: string): boolean {
  return specifier.startsWith('lib:') || (GUEST_MODULES as readonly string[]).includes(specifier)
}

/** Leaves as imports what the sandbox provides, and refuses what would be packed in vain. */
export const providedImports: Plugin = {
  name: 'provided-imports',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^(lib:|(standin|next|react|react-dom)(\/|$))/ }, ({ path, kind }) => {
      const specifier = path.startsWith('next/') ? path.replace(/\.js$/, '') : path
      if (!isProvided(specifier))
        return refuse(`"${path}" does not work in a plugin. ${insteadOfModule(specifier)?.replace(/\.$/, '')}`)
      // The guest has no `require`, so a CommonJS package gets these through a module that imports them.
      return kind === 'require-call' ? { path: specifier, namespace: 'required' } : { path: specifier, external: true }
    })
    onLoad({ filter: /^/, namespace: 'required' }, ({ path }) => ({
      contents: `import * as all from ${JSON.stringify(path)}; module.exports = { default: all, ...all, __esModule: true }`,
    }))

    onResolve({ filter: /^(server|client)-only$/ }, ({ path }) => ({ path, namespace: 'marker' }))
    onLoad({ filter: /^/, namespace: 'marker' }, () => ({ contents: 'export {}' }))

    // In CSS, `/logo.png` is a path on the tenant's site.
    onResolve({ filter: /^\// }, ({ path, kind }) => (kind === 'url-token' ? { path, external: true } : undefined))
  },
}
