import { hostSuite } from './host-suite.js'

hostSuite({
  create: '15.5 --src-dir --eslint --no-turbopack',
  manager: 'pnpm@10',
  own: 'middleware',
  standalone: true,
  // Older versions of what Standin and its compiler depend on.
  dependencies: { zod: '3.24.4', 'lru-cache': '6.0.0', 'magic-string': '0.25.9', 'detect-libc': '1.0.3' },
})
