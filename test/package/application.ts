/** Makes a host's application from the registry, as it is before it meets Standin. */
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { inject } from 'vitest'
import { writeFiles } from '../support/command.js'
import { CACHED_PAGE, FONT_MOCK, OWN_INSTRUMENTATION, ownProxy, PAGES } from './host-files.js'
import { exec } from './install.js'

export interface Install {
  /** The version of `create-next-app`, and its options beside `--yes`. */
  create: string
  /** A version of Next in place of the one that `create-next-app` chooses. */
  next?: string
  manager: 'npm' | `${'pnpm' | 'yarn'}@${string}`
  /** A major version, from the registry. By default, the Node that runs the tests. */
  node?: number
  /** Without them `sqlite3` has no binary. */
  skipScripts?: boolean
  source?: 'git'
  /** The host has a file of this name that guards `/admin`, and an instrumentation file. */
  own?: 'middleware' | 'proxy'
  standalone?: boolean
  /** The application is one workspace of a monorepo. */
  monorepo?: boolean
  dependencies?: Record<string, string>
}

/** Installs the package manager and Node, and gives the environment of a shell that has them. */
async function shellEnv(home: string, { manager, node, source, skipScripts }: Install) {
  const tools = [...(manager === 'npm' ? [] : [manager]), ...(node ? [`node@${node}`] : [])]
  const manifest = { private: true, allowScripts: { node: true, pnpm: true, yarn: true } }
  writeFiles(home, { 'tools/package.json': JSON.stringify(manifest), 'fonts.cjs': FONT_MOCK })
  if (tools.length) await exec(join(home, 'tools'), ['npm', 'install', ...tools])
  const sources = inject('sources')
  return {
    PATH: join(home, 'tools/node_modules/.bin') + delimiter + process.env.PATH,
    STANDIN: sources[source ?? 'tarball'],
    NEXT_FONT_GOOGLE_MOCKED_RESPONSES: join(home, 'fonts.cjs'),
    npm_config_sqlite3_local_prebuilds: sources.prebuilds,
    // `create-next-app` would otherwise repeat the choices that it saved last.
    XDG_CONFIG_HOME: join(home, 'config'),
    ...(skipScripts && { npm_config_ignore_scripts: 'true' }),
  }
}

function addHostFiles(root: string, { own, standalone, next, dependencies }: Install) {
  const read = (file) => readFileSync(join(root, file), 'utf8')
  const src = existsSync(join(root, 'src')) ? 'src/' : ''
  const config = read('next.config.ts')
  const pages = { ...PAGES, ...(config.includes('cacheComponents') && CACHED_PAGE) }
  const manifest = JSON.parse(read('package.json'))
  Object.assign(manifest.dependencies, dependencies, next && { next })
  writeFiles(root, {
    'package.json': JSON.stringify(manifest, null, 2),
    ...Object.fromEntries(Object.entries(pages).map(([file, text]) => [`${src}app/${file}`, text])),
    ...(own && { [`${src}${own}.ts`]: ownProxy(own), [`${src}instrumentation.ts`]: OWN_INSTRUMENTATION }),
    ...(standalone && { 'next.config.ts': config.replace('= {', '= {\n  output: "standalone",') }),
  })
  return Object.keys(pages).includes('cached/page.tsx')
}

/** With `KEEP_APPS` set to a folder, the application is made there and stays, to be looked at. */
export async function createApplication(install: Install) {
  const { KEEP_APPS } = process.env
  const home = realpathSync(mkdtempSync(join(KEEP_APPS ?? tmpdir(), 'standin-host-')))
  const remove = () => KEEP_APPS || rmSync(home, { recursive: true, force: true })
  const env = await shellEnv(home, install)
  const [manager] = install.manager.split('@')
  const top = join(home, 'site')
  const place = install.monorepo ? 'apps/web' : ''
  const root = join(top, place)
  const sh = (script: string, cwd = root) => exec(cwd, ['bash', '-ec', script], env)

  if (install.monorepo) {
    mkdirSync(join(top, 'apps'), { recursive: true })
    writeFiles(top, { 'package.json': JSON.stringify({ private: true, workspaces: ['apps/*'] }) })
  }
  const [version, ...options] = install.create.split(' ')
  const flags = ['--yes', '--skip-install', '--disable-git', `--use-${manager}`, ...options].join(' ')
  await sh(`npx --yes create-next-app@${version} ${root} ${flags}`, home)
  if (install.monorepo && manager === 'pnpm') {
    const own = join(root, 'pnpm-workspace.yaml')
    writeFiles(top, {
      'pnpm-workspace.yaml': `packages: [apps/*]\n${existsSync(own) ? readFileSync(own, 'utf8') : ''}`,
    })
    rmSync(own, { force: true })
  }
  const cachesComponents = addHostFiles(root, install)
  await sh(`${manager} install`, top)
  return { home, top, root, place, env, manager, cachesComponents, sh, remove }
}
