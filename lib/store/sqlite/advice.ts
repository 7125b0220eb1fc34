import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { messageOf } from '../../common/errors.js'

type PackageManager = 'npm' | 'pnpm' | 'yarn' | 'yarn berry'

/** The first of these files that a folder has tells who installs its packages. */
const MARKERS: [string, PackageManager][] = [
  ['pnpm-lock.yaml', 'pnpm'],
  ['node_modules/.pnpm', 'pnpm'],
  ['.yarnrc.yml', 'yarn berry'],
  ['yarn.lock', 'yarn'],
  ['package-lock.json', 'npm'],
]

/** Each installs the package if it is missing, allows its install script, and runs that script again. */
const COMMANDS: Record<PackageManager, string[]> = {
  npm: ['npm install sqlite3@6', 'npm rebuild sqlite3 --ignore-scripts=false'],
  pnpm: ['pnpm add sqlite3@6 --allow-build=sqlite3', 'pnpm rebuild sqlite3'],
  yarn: ['yarn add sqlite3@6 --force'],
  'yarn berry': ['yarn add sqlite3@6', 'YARN_ENABLE_SCRIPTS=true yarn rebuild sqlite3'],
}

function packageManagerOf(folder: string): PackageManager {
  const found = MARKERS.find(([file]) => existsSync(join(folder, file)))
  return found?.[1] ?? (dirname(folder) === folder ? 'npm' : packageManagerOf(dirname(folder)))
}

function diagnose(message: string): { fault: string; compile: boolean } {
  if (/Cannot find (package|module)/.test(message)) {
    return { fault: 'it is not installed: optional packages were left out, or its build failed', compile: false }
  }
  if (message.includes('Could not locate the bindings file')) {
    return { fault: 'its install script has not run', compile: false }
  }
  // The binary is there, but needs a newer glibc or another processor. Downloading it again would not help.
  return { fault: `its binary does not fit this system (${message.split('\n')[0]})`, compile: true }
}

/** Says why `sqlite3` did not load, and gives the command that mends it in the project at `folder`. */
export function explainMissingAddon(error: unknown, folder = process.cwd()): string {
  const { fault, compile } = diagnose(messageOf(error))
  const prefix = compile ? 'npm_config_build_from_source=true ' : ''
  const command = COMMANDS[packageManagerOf(folder)].map((step) => prefix + step).join(' && ')
  return [
    `The SQLite driver "sqlite3" cannot be loaded, because ${fault}. Run this in the project:`,
    `  ${command}`,
    'Where it has to be compiled, that needs Python, make and a C++ compiler.',
    'Or use Node 22.13 or later, which has SQLite built in, or set STANDIN_DATABASE_URL to a PostgreSQL database.',
  ].join('\n')
}
