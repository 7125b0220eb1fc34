import { hostSuite } from './host-suite.js'

// Its defaults are cacheComponents, partial prefetching, Tailwind and ESLint.
hostSuite({ create: '16', manager: 'npm' })
