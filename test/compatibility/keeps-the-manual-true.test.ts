import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { DEFAULT_LIMITS } from '../../lib/common/limits.js'

const found = (file, pattern) => [...readFileSync(file, 'utf8').matchAll(pattern)].map(([, ...groups]) => groups)

test('the page of limits has each limit, with its default', () => {
  const UNITS = { '': 1, KiB: 1024, MiB: 1024 ** 2 }
  const rows = found('docs/reference/limits.md', /^\| `(\w+)` \| ([\d,]+) ?(\w*) ?\|/gm)
  const documented = rows.map(([name, number, unit]) => [name, Number(number.replaceAll(',', '')) * UNITS[unit]])
  expect(Object.fromEntries(documented)).toEqual(DEFAULT_LIMITS)
})

test('each test that a guarantee names exists', () => {
  const named = found('docs/security.md', /`(\w+\/[\w.-]+)`/g).flat()
  expect(named).toContain('api/every-route')
  expect(named.filter((name) => !existsSync(`test/${name}.test.ts`))).toEqual([])
})

test('each link leads to a file', () => {
  const pages = ['README.md', ...readdirSync('docs', { recursive: true }).map((file) => join('docs', file))]
  const targets = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) => found(page, /\]\((?!http)([^)#]+)/g).map(([target]) => join(dirname(page), target)))
  expect(targets).toContain(join('docs', 'hosts.md'))
  expect(targets.filter((target) => !existsSync(target))).toEqual([])
})
