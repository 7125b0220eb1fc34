import { expect, test } from 'vitest'
import { workspace } from '../support/command.js'

const PAGE = 'export default function Page() { return null }\n'

test.each([
  ['TypeScript with src', { 'src/app/page.tsx': PAGE, 'tsconfig.json': '{}' }, 'src/', 'ts', 'ts'],
  ['JavaScript without', { 'app/page.js': PAGE }, '', 'js', 'mjs'],
])(
  'init wires an application in %s, and a second run changes nothing',
  async (_what, files, src, extension, ofNext) => {
    const { json, must, snapshot } = workspace(files)
    const { files: written, todo } = await json(['init'])
    expect(written.map(({ file }) => file)).toEqual([
      `standin.config.${extension}`,
      `next.config.${ofNext}`,
      `${src}proxy.${extension}`,
      `${src}app/standin/[[...path]]/route.${extension}`,
      `${src}app/api/standin/[...path]/route.${extension}`,
    ])
    expect(todo).toEqual([expect.stringContaining('Add .data to .gitignore')])
    const before = snapshot()
    expect(await must(['init'])).not.toMatch(/Created|Added|does not use/)
    expect(snapshot()).toEqual(before)
  },
)

test.each([
  [
    'next.config.ts',
    'import type { NextConfig } from "next";\n\nconst config: NextConfig = {};\n\nexport default config;\n',
    'import type { NextConfig } from "next";\nimport { withStandin } from "standin/next/config";\n\nconst config: NextConfig = {};\n\nexport default withStandin(config);\n',
  ],
  [
    'next.config.js',
    '// @ts-check\r\nmodule.exports = withMdx({})\r\n',
    "// @ts-check\r\nconst { withStandin } = require('standin/next/config')\r\n\r\nmodule.exports = withStandin(withMdx({}))\r\n",
  ],
])('a plain export of %s is wrapped in the style of the file, and that is reported', async (file, before, after) => {
  const { must, read } = workspace({ 'app/page.js': PAGE, [file]: before })
  expect(await must(['init'])).toContain(`Added withStandin to ${file}`)
  expect(read(file)).toBe(after)
})

test.each([
  ['proxy.js', 'export function proxy() {}', 'export default createProxy(existingProxy)'],
  ['middleware.js', 'export function middleware() {}', 'Rename it to proxy.js'],
  ['next.config.mjs', 'export default function config() { return {} }', 'export default withStandin(nextConfig)'],
  ['next.config.js', 'module.exports = {}\nmodule.exports.basePath = "/a"', 'export default withStandin(nextConfig)'],
  ['app/standin/page.js', PAGE, "is in Standin's way"],
])('an existing %s is kept, and init shows what to do', async (file, content, advice) => {
  const { json, read } = workspace({ 'app/page.js': PAGE, '.gitignore': '/.data\n', [file]: content })
  const { files, todo } = await json(['init'])
  expect(todo).toEqual([expect.stringContaining(advice)])
  expect(files.filter(({ did }) => did === 'created')).toHaveLength(4)
  expect(read(file)).toBe(content)
})

test('outside an application, init writes nothing', async () => {
  const { run, snapshot } = workspace()
  expect(await run(['init'])).toMatchObject({ code: 2, stderr: expect.stringContaining('no app or src/app folder') })
  expect(snapshot()).toEqual({})
})
