import type { Plugin } from 'esbuild'
import { CODE, packageOf, readSource } from './sources.js'

const DIRECTIVE = /^(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*["']use server["']/

/**
 * Next replaces a module that starts with 'use server' by calls to its server. Packed into browser code, it would be
 * published instead, and what it imports would bury the author in errors about Node.
 */
export const refuseServerActions: Plugin = {
  name: 'server-actions',
  setup({ onLoad }) {
    onLoad({ filter: /^/, namespace: 'file' }, async ({ path }) => {
      if (!CODE.test(path) || packageOf(path) || !DIRECTIVE.test(await readSource(path).catch(() => '')))
        return undefined
      const fix =
        'Remove the import, and use <Form action="…"> from "standin/plugin" for a host action, or <Form> for the plugin\'s own `action`'
      return {
        errors: [{ text: `This module starts with 'use server', and a plugin has no server actions. ${fix}` }],
        watchFiles: [path],
      }
    })
  },
}
