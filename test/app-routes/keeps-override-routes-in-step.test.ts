import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { checkOverrideRoutes, syncOverrideRoutes } from '../../lib/app-routes/override-routes.js'
import { readRouteTable } from '../../lib/app-routes/table.js'
import { withStandin } from '../../lib/next/config.js'

const EXTENSIBLE = "import { extensible } from 'standin/next'\nexport default extensible(point, () => <p />)\n"
const PLAIN = '// not extensible(…)\nexport default () => <p />\n'
const LOGIN = 'app/(site)/login/page.tsx'
const OVERRIDE = 'app/(site)/login/~override/page.tsx'

function project(files) {
  const dir = mkdtempSync(join(tmpdir(), 'standin-routes-'))
  onTestFinished(() => rmSync(dir, { recursive: true }))
  for (const [file, source] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, file)), { recursive: true })
    writeFileSync(join(dir, file), source)
  }
  return dir
}

test('a route is written when missing, rewritten when stale and removed when its page is no point', () => {
  const dir = project({ [LOGIN]: EXTENSIBLE, 'app/about/page.tsx': PLAIN })
  expect(syncOverrideRoutes(dir)).toEqual([{ file: OVERRIDE, fault: 'missing' }])
  const written = readFileSync(join(dir, OVERRIDE), 'utf8')

  writeFileSync(join(dir, OVERRIDE), written.replaceAll("'", '"').replaceAll('\n', ';\r\n'))
  expect(checkOverrideRoutes(dir)).toEqual([])
  writeFileSync(join(dir, OVERRIDE), written.replace('force-dynamic', 'auto'))
  expect(syncOverrideRoutes(dir)).toEqual([{ file: OVERRIDE, fault: 'stale' }])

  writeFileSync(join(dir, LOGIN), PLAIN)
  expect(syncOverrideRoutes(dir)).toEqual([{ file: OVERRIDE, fault: 'orphaned' }])
  expect([OVERRIDE, dirname(OVERRIDE), LOGIN].map((file) => existsSync(join(dir, file)))).toEqual([false, false, true])
})

test('the build fails with the file and the fix when a route is missing', async () => {
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue(project({ [LOGIN]: EXTENSIBLE, 'standin.config.ts': '' }))
  onTestFinished(() => cwd.mockRestore())
  await expect(withStandin({})('phase-production-build', {})).rejects.toThrow(
    `${OVERRIDE} is missing\nRun "npx standin sync"`,
  )
})

test('the table holds all that can win a path from a point', () => {
  const dir = project({
    'src/app/[slug]/page.jsx': `${EXTENSIBLE}export const dynamic = 'force-static'\n`,
    'src/app/feed/route.ts': '',
    'src/app/_parts/page.tsx': PLAIN,
    'src/app/robots.ts': '',
    'src/pages/legacy/index.tsx': '',
    'public/logo.png': '',
    'public/deep/unrelated.png': '',
  })
  expect(readRouteTable(dir)).toEqual({
    extensible: { '/[slug]': { forceStatic: true } },
    others: ['/feed', '/legacy', '/logo.png', '/robots.txt'],
  })
})
