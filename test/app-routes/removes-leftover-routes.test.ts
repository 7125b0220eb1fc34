import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { findLeftoverRoutes, removeLeftoverRoutes } from '../../lib/app-routes/leftover-routes.js'
import { findAppRoutes } from '../../lib/app-routes/pages.js'
import { writeFiles } from '../support/command.js'

const GENERATED = '// Written by `standin sync`. Commit it, and do not edit it.\nexport default route.Page\n'
const LEFTOVERS = ['app/docs/~override/[[...slug]]/page.tsx', 'app/login/~override/page.tsx']
const OWN = ['app/docs/[[...slug]]/page.tsx', 'app/login/page.tsx', 'app/login/~override/notes.md']

test("the routes that version 0.1 generated are no pages, and are removed without any of the host's own files", () => {
  const dir = mkdtempSync(join(tmpdir(), 'standin-routes-'))
  onTestFinished(() => rmSync(dir, { recursive: true }))
  writeFiles(dir, Object.fromEntries([...LEFTOVERS.map((file) => [file, GENERATED]), ...OWN.map((file) => [file, ''])]))

  expect(findAppRoutes(dir, ['tsx', 'jsx', 'js']).map(({ route }) => route)).toEqual(['/docs/[[...slug]]', '/login'])
  expect(removeLeftoverRoutes(dir)).toEqual(LEFTOVERS)
  expect(findLeftoverRoutes(dir)).toEqual([])
  expect(existsSync(join(dir, 'app/docs/~override'))).toBe(false)
  expect(OWN.filter((file) => !existsSync(join(dir, file)))).toEqual([])
})
