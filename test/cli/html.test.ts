import { expect, test } from 'vitest'
import { loadPlugin } from '../../lib/testing/index.js'
import { useSite } from './site.js'

const { author } = useSite()
const SOON = { timeout: 60_000 }

const FILES = {
  'sign in.html': `<!doctype html><meta name="standin:capabilities" content="browser">
<link rel="stylesheet" href="css/site.css?v=2">
<script src="app.js"></script>
<img src="./logo.svg" alt="Logo"><form action="signIn"><b tone="a">First</b></form>`,
  'css/site.css': '@import "more.css";\nbody { background: url(../logo.svg) }',
  'css/more.css': 'b { color: teal }',
  'app.js': 'function greet() {\n  return "</script>"\n}',
  'logo.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
}

test('push takes in the files beside a page, says what it measured, and keeps the lines of the page', async () => {
  const { run, must, visit, root } = await author(FILES)
  const { code, stdout, stderr } = await run(['push', 'sign in.html', '--activate', '--grant', 'browser'])

  expect(code, stderr).toBe(0)
  expect(stdout).toMatch(/size: \d+ bytes\n {2}packed from: 5 files\n.*CPU time of the trial: login [\d.]+ ms of \d+/s)
  expect(stderr).toMatch(/^warning: sign in\.html:4:\d+ has the attribute "tone"/)
  expect(await visit('login')).toMatch(/function greet.*data:image\/svg\+xml/)

  await must(['types'])
  await must(['pack', 'sign in.html'])
  const plugin = await loadPlugin(`${root}/dist/sign in.html`)
  expect((await plugin.render('login').finally(plugin.close)).html).toContain('<b>First</b>')
})

test('a page that can stand anywhere goes live only at the point that is named', async () => {
  const { run, must, visit } = await author({ 'hello.html': '<h1>Hello</h1>' })
  expect((await run(['push', 'hello.html', '--activate'])).stderr).toContain(
    'Choose with --point: home, login, product.',
  )

  await must(['activate', 'hello', '--point', 'product'])
  expect(await visit('product')).toContain('Hello')
  expect(await visit('home')).toBe('the original')
})

test('dev follows a page and the files beside it', async () => {
  const { start, write, visit } = await author(FILES)
  const dev = start(['dev', 'sign in.html', '--json'])
  await expect.poll(() => dev.events()[0], SOON).toMatchObject({ event: 'saved' })
  const token = new URL(dev.events()[0].url).searchParams.get('standin-preview')

  write({ 'app.js': 'function changed() {}' })
  await expect.poll(() => visit('login', { token }), SOON).toContain('function changed')
  expect((await dev.interrupt()).code).toBe(0)
})
