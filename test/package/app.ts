import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, inject, onTestFinished } from 'vitest'
import { writeFiles } from '../support/command.js'
import { ADMIN_TOKEN, pluginSource, startHost } from '../support/host.js'
import { exec, INSTALL_MS } from './install.js'

export const NEXT = 'node_modules/next/dist/bin/next'
const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'))

export const LAYOUT = `export default function Layout({ children }) {
  return <html lang="en"><body><header>The host's header</header>{children}</body></html>
}
`

export const SERVER_PAGE = `export default function Login() {
  return <h1>The original login</h1>
}
`

export const CLIENT_PAGE = `'use client'
import { useState } from 'react'

export default function Counter() {
  const [label] = useState('The original counter')
  return <h1>{label}</h1>
}
`

/** A Next application outside the checkout, with the versions of `dependencies` that the checkout has. */
export function useApp(dependencies: string[], files: Record<string, string>) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'standin-package-')))
  const root = join(home, 'app')
  const versions = ['next', 'react', 'react-dom', ...dependencies].map((name) => [
    name,
    packages[`node_modules/${name}`].version,
  ])
  const manifest = {
    private: true,
    dependencies: Object.fromEntries(versions),
    allowScripts: { sqlite3: true, esbuild: true },
  }
  beforeAll(async () => {
    writeFiles(root, { 'package.json': JSON.stringify(manifest), '.gitignore': '.data\n', ...files })
    const { tarball, prebuilds } = inject('sources')
    await exec(root, ['npm', 'install', tarball], { npm_config_sqlite3_local_prebuilds: prebuilds })
  }, INSTALL_MS)
  afterAll(() => rmSync(home, { recursive: true, force: true }))

  const command = join(root, 'node_modules/.bin/standin')
  return {
    home,
    root,
    read: (file: string) => readFileSync(join(root, file), 'utf8'),
    write: (more) => writeFiles(root, more),
    standin: (args: string[], env = {}, cwd = root) => exec(cwd, [command, ...args], env),
    build: () => exec(root, [process.execPath, NEXT, 'build']),
  }
}

/** Starts a server for one test, with a tenant, and the environment in which the command works on that tenant. */
export async function serveApp(cwd: string, args: string[], env = {}) {
  const host = await startHost({ cwd, args, env: { NEXT_TELEMETRY_DISABLED: '1', ...env } })
  onTestFinished(host.remove)
  const shop = await host.newTenant()
  const signedIn = {
    STANDIN_URL: `http://localhost:${host.port}`,
    STANDIN_TENANT: shop.slug,
    STANDIN_TOKEN: ADMIN_TOKEN,
  }
  return { host, shop, signedIn }
}

/** Uploads a plugin for the server page and the client page, and sees it there, for its tenant only. */
export async function expectOverrides({ host, shop }) {
  const entry = '{ component: ({ tenant }) => <section><h2>{"Override for " + tenant.slug}</h2><Original /></section> }'
  await shop.install(pluginSource('both', `login: ${entry}, counter: ${entry}`))
  const other = await host.newTenant()
  for (const page of ['login', 'counter']) {
    const [overridden, original] = [await shop.fetch(`/${page}`), await other.fetch(`/${page}`)]
    expect(overridden.text).toMatch(
      new RegExp(`</header>.*<h2>Override for ${shop.slug}</h2>.*<h1>The original ${page}</h1>`, 's'),
    )
    expect(original.text).toContain(`<h1>The original ${page}</h1>`)
    expect(original.text).not.toContain('Override for')
  }

  const { status, text } = await host.send(`localhost:${host.port}`, '/standin')
  const script = /src="([^"]+\.js)"/.exec(text)?.[1] ?? ''
  const served = await host.send(`localhost:${host.port}`, new URL(script, 'http://localhost/standin').pathname)
  expect([status, served.status, served.headers['content-type']]).toEqual([
    200,
    200,
    expect.stringContaining('javascript'),
  ])
}
