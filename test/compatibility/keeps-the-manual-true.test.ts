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

const pages = ['README.md', ...readdirSync('docs', { recursive: true }).map((file) => join('docs', file))].filter(
  (page) => page.endsWith('.md'),
)

const linksOf = (page) =>
  found(page, /\]\((?!http)([^)#]*)#?([^)]*)\)/g).map(([path, anchor]) => ({
    page,
    file: path ? join(dirname(page), path) : page,
    anchor,
  }))

/** As GitHub makes them from the headings. */
const anchorsOf = (page) =>
  found(page, /^#+ (.*)$/gm).map(([heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )

test('each link leads to a file, and to a heading that it has', () => {
  const links = pages.flatMap(linksOf)
  expect(links).toContainEqual({ page: 'README.md', file: join('docs', 'hosts.md'), anchor: 'quick-start' })
  expect(links.filter(({ file }) => !existsSync(file))).toEqual([])
  expect(links.filter(({ file, anchor }) => anchor && !anchorsOf(file).includes(anchor))).toEqual([])
})

test('the README lists every page', () => {
  const listed = linksOf('README.md').map(({ file }) => file)
  expect(pages.filter((page) => page !== 'README.md' && !listed.includes(page))).toEqual([])
})
