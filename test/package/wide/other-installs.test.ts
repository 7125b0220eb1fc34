/** The installs that take too long for every change. `npm run test:installs` runs them, and `-t <name>` picks one. */
import { describe } from 'vitest'
import type { Install } from '../application.js'
import { hostSuite } from '../host-suite.js'

const INSTALLS: Record<string, Install> = {
  'Next 15.5 with Turbopack, yarn, standalone': {
    create: '15.5 --eslint --turbopack',
    manager: 'yarn@1',
    node: 22,
    own: 'middleware',
    standalone: true,
  },
  'Next 16.1 with a middleware, an npm monorepo, standalone': {
    create: '16.1',
    manager: 'npm',
    own: 'middleware',
    monorepo: true,
    standalone: true,
  },
  'Next 16.2 on Node 22, without install scripts': { create: '16.2', manager: 'pnpm@10', node: 22, skipScripts: true },
  'Next 16.3 in a yarn monorepo': { create: '16.3', manager: 'yarn@1', node: 24, own: 'proxy', monorepo: true },
  'Next 16.4 on Node 24, a monorepo of the newest pnpm, standalone': {
    create: '16.4',
    manager: 'pnpm@latest',
    node: 24,
    own: 'proxy',
    monorepo: true,
    standalone: true,
  },
  'the newest Next 16, pnpm, standalone': {
    create: '16',
    next: '16',
    manager: 'pnpm@10',
    own: 'proxy',
    standalone: true,
  },
}

for (const [name, install] of Object.entries(INSTALLS)) describe(name, () => hostSuite(install))
