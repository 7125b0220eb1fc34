import { transformSync } from 'esbuild'
import { expect, test } from 'vitest'
import { workspace } from '../support/command.js'

const SVG = '<svg xmlns="http://www.w3.org/2000/svg"/>'
const SVG_URL = `data:image/svg+xml;base64,${btoa(SVG)}`
const FILES = {
  'package.json': '{}',
  'outside.svg': SVG,
  'public/assets/logo.svg': SVG,
  'public/assets/huge.png': 'a'.repeat(600_000),
  'public/terms.pdf': 'terms',
}

/** Packs a module that exports `expression`, and runs it. An element becomes its props. */
async function pack(expression, files = {}) {
  const source = `const base = 'https://cdn.example'\nexport default ${expression}`
  const { run, read } = workspace({ ...FILES, 'src/a.tsx': source, ...files })
  const { code, stdout, stderr } = await run(['pack', 'src/a.tsx'])
  expect(code, stderr).toBe(0)
  const module = { exports: {} }
  const script = transformSync(read('dist/a.jsx'), { loader: 'jsx', format: 'cjs', jsxFactory: 'h' }).code
  new Function('module', 'h', script)(module, (_tag, props) => props)
  return { value: module.exports.default, stdout }
}

test.each([
  ['<img src="/assets/logo.svg" />', { src: SVG_URL }],
  ["['é', base ? '/assets/logo.svg?v=2' : '']", ['é', SVG_URL]],
  ['`/assets/logo.svg`', SVG_URL],
  ['<p bg="url(/assets/logo.svg) top" />', { bg: `url(${SVG_URL}) top` }],
  [`'url("/assets/logo.svg")'.length`, SVG_URL.length + 7],
  [`\`\${1}px url('/assets/logo.svg')\``, `1px url('${SVG_URL}')`],
])('%s gets the file, and pack says so', async (expression, expected) => {
  const { value, stdout } = await pack(expression)
  expect(value).toEqual(expected)
  expect(stdout).toContain('  packed from public/: /assets/logo.svg')
})

test('a style sheet gets the file', async () => {
  const { value, stdout } = await pack("{}\nimport './a.css'", {
    'src/a.css': 'p { background: url(/assets/logo.svg) }',
  })
  expect(value.css).toContain('data:image/svg+xml')
  expect(stdout).toContain('  packed from public/: /assets/logo.svg')
})

test.each([
  ["'/assets/huge.png'", '/assets/huge.png', 'over 512 KiB'],
  ["'/terms.pdf'", '/terms.pdf', 'no image or font'],
  ["'/assets/logo.svg#leaf'", '/assets/logo.svg#leaf', 'a part of a file'],
  ['<a href="/assets/logo.svg" />', { href: '/assets/logo.svg' }, 'used as an address'],
  ["{ meta: { image: '/assets/logo.svg' } }", { meta: { image: '/assets/logo.svg' } }, 'used as an address'],
  ["base + '/assets/logo.svg'", 'https://cdn.example/assets/logo.svg', 'used as an address'],
  [`\`/assets/\${base.length}.png\``, '/assets/19.png', 'a computed path'],
  ["'bg-[url(/assets/logo.svg)]'", 'bg-[url(/assets/logo.svg)]', 'in a class name'],
])('%s stays, and pack says why', async (expression, expected, reason) => {
  const { value, stdout } = await pack(expression)
  expect(value).toEqual(expected)
  expect(stdout).toMatch(new RegExp(`not packed from public/: /\\S+ \\(${reason}\\)`))
})

test.each(['/assets/missing.svg', '/../outside.svg', '/', '/assets'])('%s names no such file', async (path) => {
  expect(await pack(`'${path}'`)).toEqual({ value: path, stdout: expect.not.stringContaining('public/') })
})

test("a host's own project serves its folder, so nothing is packed", async () => {
  expect((await pack("'/assets/logo.svg'", { 'standin.config.ts': '' })).value).toBe('/assets/logo.svg')
})
