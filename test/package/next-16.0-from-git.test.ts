import { hostSuite } from './host-suite.js'

hostSuite({ create: '16.0', manager: 'npm', source: 'git', own: 'proxy', standalone: true })
