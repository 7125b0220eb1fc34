/** What real projects have in them, beside components. */
import { expect, test } from 'vitest'
import { workspace } from '../support/command.js'
import { plugin } from './site.js'

async function packed(top, files = {}) {
  const { json, read } = workspace({ 'a.tsx': `${top}\n${plugin('a')}`, ...files })
  const result = await json(['pack', 'a.tsx'])
  return result.error?.detail ?? read('dist/a.jsx')
}

test('a Google font becomes its style sheet, a class and a variable', async () => {
  const code = await packed(`import { Open_Sans as Sans } from 'next/font/google'
export const sans = Sans({ subsets: ['latin'], variable: '--sans' })`)

  expect(code).toContain('https://fonts.googleapis.com/css?family=Open+Sans:100,')
  expect(code).toMatch(/"variable": "variable_Open_Sans".*\.variable_Open_Sans \{\s+--sans:\s*"Open Sans"/s)
})

test('CSS may name a package with a tilde, and only the WOFF2 file of a font is embedded', async () => {
  const code = await packed("import './a.css'", {
    'a.css': '@import "~font/index.css";',
    'node_modules/font/index.css': '@font-face { font-family: F; src: url(f.eot?#a), url(f.woff2), url(f.woff) }',
    'node_modules/font/f.woff2': 'new',
    'node_modules/font/f.woff': 'old',
  })

  expect(code.match(/data:font\/\w+/g)).toEqual(['data:font/woff2'])
})

test("Sass is compiled by the project's own package", async () => {
  const files = { 'a.scss': '$tone: teal' }
  expect(await packed("import './a.scss'", files)).toContain('npm install --save-dev sass')

  const sass = `module.exports = { Logger: {}, compile: (path) => ({ css: 'p { content: "' + path.slice(-6) + '" }', loadedUrls: [] }) }`
  expect(await packed("import './a.scss'", { ...files, 'node_modules/sass/index.js': sass })).toContain(
    'content: "a.scss"',
  )
})

test('a server action is refused where it is imported, and not for what it imports', async () => {
  const detail = await packed("export { save } from './actions'", {
    'actions.ts': "// Saves\n'use server'\nimport fs from 'node:fs'\nexport const save = () => fs",
  })

  expect(detail).toMatch(/^a\.tsx:1:\d+ This module starts with 'use server'.*<Form[^\n]*$/)
})

test("a package's computed import fails only if it is reached, and the environment is empty", async () => {
  const code = await packed("export { load } from 'router'; export const site = process.env.NEXT_PUBLIC_SITE", {
    'node_modules/router/index.js': 'export const load = (name) => import(/* ignore */ name)',
  })

  expect(code).toContain('failedImport(')
  expect(code).not.toMatch(/\bimport\(|process\.env\.NEXT/)
})
