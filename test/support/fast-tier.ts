/**
 * Chooses the tests of `npm run test:fast`. A test file is left out when
 * - it imports a browser, PostgreSQL, a child process or a whole server, itself or through a helper in `test`;
 * - it is a property test;
 * - or it begins with a comment `// Slow: <why>`.
 */
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'

const HEAVY = /^(playwright-core|node:child_process|lib\/server\/start\.ts)$/

/** Packages by name, and files by their path from the project's root. */
function importsOf(file: string) {
  const found = readFileSync(file, 'utf8').matchAll(/^(?:import (?!type ).*|\} from )'(.*)'$/gm)
  return [...found].map(([, from]) =>
    from.startsWith('.') ? `${posix.join(posix.dirname(file), from).replace(/\.js$/, '')}.ts` : from,
  )
}

function isHeavy(testFile: string) {
  const reached = new Set([testFile])
  for (const each of reached) {
    if (each.startsWith('test/') && existsSync(each)) for (const next of importsOf(each)) reached.add(next)
  }
  return [...reached].some((each) => HEAVY.test(each))
}

export function fastTests() {
  // The corpus is a project of its own, with tens of thousands of installed files.
  return readdirSync('test', { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== 'corpus')
    .flatMap(({ name }) => readdirSync(`test/${name}`, { recursive: true }).map((file) => `test/${name}/${file}`))
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => /(?<!\.property)\.test\.tsx?$/.test(file) && !file.includes('/node_modules/'))
    .filter((file) => !isHeavy(file) && !readFileSync(file, 'utf8').startsWith('// Slow: '))
}
