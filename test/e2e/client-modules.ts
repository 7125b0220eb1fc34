/** Plugins with 'use client', packed and pushed with the command, in a real browser. */
import { expect, test } from 'vitest'
import { workspace } from '../support/command.js'
import { hydrated, SHOPPER, shown, wasReloaded } from '../support/e2e.js'
import { ADMIN_TOKEN, pluginSource } from '../support/host.js'

const BROWSER = `capabilities: ['browser']`

const PARTS = {
  'theme.tsx': `'use client'
import { createContext, useContext, useEffect, useId, useState } from 'react'
import classes from './look/card.module.css'

const words = {}
for (const key of ['day', 'night']) words[key] = key.toUpperCase()
const Theme = createContext(null)

export function ThemeProvider({ first, children }) {
  const [theme, setTheme] = useState(first)
  const [isReady, setReady] = useState(false)
  useEffect(() => setReady(true), [])
  return <Theme value={{ theme, setTheme }}><div data-ready={isReady} className={classes.card}>{children}</div></Theme>
}
export function ThemeName({ label }) {
  const id = useId()
  const [isSame, setSame] = useState(false)
  useEffect(() => setSame(document.getElementById(id) !== null), [id])
  return <output id={id} data-same={isSame}>{label} {words[useContext(Theme).theme]}</output>
}
ThemeName.Switch = function Switch() {
  const { setTheme } = useContext(Theme)
  return <button onClick={async () => setTheme((await import('./later')).next)}>Switch</button>
}
export function Fold({ children }) {
  const [isOpen, setOpen] = useState(false)
  return <><button onClick={() => setOpen(true)}>Unfold</button>{isOpen && children}</>
}`,
  'later.ts': `export const next = 'night'`,
  'look/card.module.css': '.card { color: rgb(1, 2, 3) }',
  'card.module.css': '.card { color: rgb(9, 9, 9) }',
  'prices.ts': `export const rate = 'MARKER-module'.length`,
}

const PAGE = pluginSource(
  'themed',
  `checkout: {
    loader: () => 'MARKER-loader'.length,
    component: ({ loaded }) => <>
      <main className={classes.card}>
        <ThemeProvider first="day">
          <Section label={<b>Now</b>} />
          <Fold><p>Hidden {loaded} <ThemeName label="Inner" /></p></Fold>
        </ThemeProvider>
        <table><tbody><tr><td>Row</td></tr></tbody></table>
      </main>
      <Original />
    </>,
  }`,
  BROWSER,
  `import classes from './card.module.css'
  import { rate } from './prices'
  import { Fold, ThemeName, ThemeProvider } from './theme'
  async function Section({ label }) {
    await null
    return <section>{rate + 'MARKER-component'.length}<ThemeName label={label} /><ThemeName.Switch /></section>
  }`,
)

const press = (page, name) => page.getByRole('button', { name, exact: true }).click()
const ready = (page) => page.locator('[data-ready=true]').waitFor({ state: 'attached' })

const READY = `import { useEffect, useState } from 'react'
function useReady() {
  const [isReady, setReady] = useState(false)
  useEffect(() => setReady(true), [])
  return isReady
}`

export function testClientModules(host, open) {
  async function pushed(files) {
    const shop = await host.newTenant()
    await host.must('PUT', `${shop.base}/limits`, { overrides: { cpuMs: 20_000, initCpuMs: 20_000, wallMs: 60_000 } })
    const env = { STANDIN_URL: `http://localhost:${host.port}`, STANDIN_TENANT: shop.slug, STANDIN_TOKEN: ADMIN_TOKEN }
    await workspace(files, env).must(['push', 'plugin.tsx', '--activate', '--grant', 'browser'])
    return shop
  }

  async function installed(source, choice?) {
    const shop = await host.newTenant()
    await shop.install(source, choice)
    return shop
  }

  test('client components share context through server children, and nothing else is public', async () => {
    const shop = await pushed({ ...PARTS, 'plugin.tsx': PAGE })
    const served = await shop.fetch('/checkout')
    expect(shown(served)).toContain('<b>Now</b> DAY')
    const page = await open(`${shop.origin}/checkout`)
    await ready(page)
    await press(page, 'Switch')
    await page.locator('output[data-same=true]', { hasText: 'Now NIGHT' }).waitFor()
    await press(page, 'Unfold')
    await page.getByText('Hidden 13 Inner NIGHT').waitFor()
    // No element of the host's comes between a server component's element and a client component's.
    expect(await page.locator('main > [data-ready]').evaluate((node) => getComputedStyle(node).color)).toBe(
      'rgb(1, 2, 3)',
    )

    const [script] = /\/api\/standin\/assets\/[^"\\]+\.js/.exec(served.text)
    expect((served.text + (await shop.fetch(script)).text).match(/MARKER-\w+/g)).toBeNull()
    expect(page.problems).toEqual([])
  })

  test("a single file with 'use client' runs whole, without its loader, action or secrets", async () => {
    const source = `'use client'${pluginSource(
      'single',
      `checkout: {
        loader: ({ settings }) => (KEY + settings.token).length,
        action: ({ request }) => request.json * 2 + 0 * 'MARKER-action'.length,
        component({ loaded, settings }) {
          const [count, setCount] = useState(loaded)
          return <button data-ready={useReady()} onClick={async () => setCount(await callAction(count))}>{settings.label} {new Slider().unit()} {count}</button>
        },
      }`,
      `${BROWSER}, settings: { label: { type: 'string', default: 'Count' }, token: { type: 'string', secret: true } }`,
      `${READY}
      const KEY = 'MARKER-key'
      class Slider {}
      const methods = { unit: () => 'mm' }
      Object.keys(methods).forEach((key) => { Slider.prototype[key] = methods[key] })`,
    )}`
    const shop = await installed(source, { settings: { token: 'MARKER-token' } })
    const page = await open(`${shop.origin}/checkout`)
    await ready(page)
    await press(page, 'Count mm 22')
    await page.getByText('Count mm 44').waitFor()
    const { text } = await shop.fetch('/checkout')
    const [script] = /\/api\/standin\/assets\/[^"\\]+\.js/.exec(text)
    expect([(text + (await shop.fetch(script)).text).match(/MARKER-\w+/g), page.problems]).toEqual([null, []])
  })

  test("a host action's refusal shows in its form, and client components keep their state", async () => {
    const shop = await pushed({
      'count.tsx': `'use client'\n${READY}
      export function Count() {
        const [count, setCount] = useState(0)
        return <button type="button" data-ready={useReady()} onClick={() => setCount(count + 1)}>Count {count}</button>
      }`,
      'plugin.tsx': pluginSource(
        'login',
        `login: { component: () => <Form action="signIn"><input name="email" /><input name="password" type="password" /><Count /><button>Enter</button></Form> }`,
        BROWSER,
        `import { Count } from './count'`,
      ),
    })
    const page = await open(`${shop.origin}/login`)
    await ready(page)
    await press(page, 'Count 0')
    await page.fill('[name=email]', SHOPPER.email)
    await page.fill('[name=password]', 'wrong')
    await press(page, 'Enter')
    await page.locator('standin-island form > [role=alert]').waitFor()
    await page.getByText('Count 1').waitFor()
    await page.fill('[name=password]', SHOPPER.password)
    await press(page, 'Enter')
    await page.waitForURL((url) => url.pathname !== '/login')
    expect(page.problems).toEqual([])
  })

  test('the original works inside a client component, with and without JavaScript', async () => {
    const shop = await pushed({
      'frame.tsx': `'use client'\n${READY}
      export function Frame({ children }) {
        const [step, setStep] = useState(0)
        if (step === 3) throw new Error('Broken')
        return <section data-ready={useReady()}>
          <button onClick={() => setStep(step + 1)}>Next</button>
          {step !== 1 && <div id="inner"><span>Before</span>{children}<span>After</span></div>}
        </section>
      }`,
      'plugin.tsx': pluginSource(
        'framed',
        'login: { component: () => <Frame><Original /></Frame> }',
        BROWSER,
        `import { Frame } from './frame'`,
      ),
    })
    const email = (page) => page.locator('section > #inner:has(> span + standin-outlet + span) [name=email]')
    async function signIn(page) {
      await page.fill('[name=password]', SHOPPER.password)
      await page.press('[name=password]', 'Enter')
      await page.waitForURL((url) => url.pathname !== '/login')
    }
    const plain = await open(`${shop.origin}/login`, { javaScriptEnabled: false })
    await email(plain).fill(SHOPPER.email)
    await signIn(plain)

    // The visitor types before any script has come.
    const page = await open('about:blank')
    let release = () => {}
    const typed = new Promise((resolve) => {
      release = resolve
    })
    await page.route('**/*.js', (route) => typed.then(() => route.continue()))
    await page.goto(`${shop.origin}/login`, { waitUntil: 'commit' })
    await email(page).fill(SHOPPER.email)
    release()
    await ready(page)
    await press(page, 'Next')
    await email(page).waitFor({ state: 'detached' })
    await press(page, 'Next')
    expect([await email(page).inputValue(), page.problems]).toEqual([SHOPPER.email, []])
    await press(page, 'Next')
    await signIn(page)
  })

  test('next/navigation, next/dynamic and react-dom/client work in browser code', async () => {
    const shop = await pushed({
      'title.tsx': `const first = document.location.pathname\nexport default () => <p>Loaded at {first}</p>`,
      'page.tsx': `'use client'\n${READY}
      import dynamic from 'next/dynamic'
      import { redirect, useParams, usePathname, useRouter, useSearchParams } from 'next/navigation'
      import { createRoot } from 'react-dom/client'
      const Title = dynamic(() => import('./title'), { ssr: false, loading: () => <p>Loading</p> })
      const toast = () => createRoot(document.body.appendChild(document.createElement('div'))).render(<p>Toast</p>)
      export default function Page() {
        const router = useRouter()
        const [isLeaving, leave] = useState(false)
        if (isLeaving) redirect('/login')
        return <div data-ready={useReady()}>
          <h1>{usePathname()} {useParams().id} {useSearchParams().get('size')}</h1>
          <Title />
          <button onClick={() => router.push('?size=large')}>Large</button>
          <button onClick={toast}>Show</button>
          <button onClick={() => leave(true)}>Leave</button>
        </div>
      }`,
      'plugin.tsx': pluginSource('routed', 'product: { component: Page }', BROWSER, `import Page from './page'`),
    })
    expect(shown(await shop.fetch('/products/1?size=small'))).toMatch(/\/products\/1 1 small.*Loading/)
    const page = await open(`${shop.origin}/products/1?size=small`)
    await hydrated(page)
    await page.getByText('Loaded at /products/1').waitFor()
    await press(page, 'Large')
    await page.getByRole('heading', { name: '/products/1 1 large' }).waitFor()
    await press(page, 'Show')
    await page.getByText('Toast').waitFor()
    await press(page, 'Leave')
    await page.waitForURL(`${shop.origin}/login`)
    expect([await wasReloaded(page), page.problems, await shop.logs()]).toEqual([false, [], []])
  })

  test.each([
    ['inside an island', 'island(dynamic(async () => Part, { ssr: false }))'],
    ['around an island', 'dynamic(async () => Wrapped, { ssr: false })'],
  ])('in one file, dynamic() %s shows a component that needs the DOM', async (_where, value) => {
    const top = `import dynamic from 'next/dynamic'
    const Part = () => <p>At {document.location.pathname}</p>
    const Wrapped = island(Part)
    const Shown = ${value}`
    const shop = await installed(pluginSource('late', 'checkout: { component: () => <Shown /> }', BROWSER, top))
    const page = await open(`${shop.origin}/checkout`)
    await page.getByText('At /checkout').waitFor()
    expect(page.problems).toEqual([])
  })

  test("a crash in a browser is logged once, with the author's file and line", async () => {
    const shop = await pushed({
      'parts/broken.tsx': `'use client'\n${READY}
      export function Broken({ order }) {
        const [isOpen, setOpen] = useState(false)
        return <div data-ready={useReady()}>
          <button onClick={() => order.lines.pop()}>Remove</button>
          <button onClick={() => setOpen(true)}>Open</button>
          {isOpen && order.address.street}
        </div>
      }`,
      'plugin.tsx': pluginSource(
        'broken',
        'checkout: { component: () => <Broken order={{}} /> }',
        BROWSER,
        `import { Broken } from './parts/broken'`,
      ),
    })
    const page = await open(`${shop.origin}/checkout`)
    await ready(page)
    for (const name of ['Remove', 'Remove', 'Open']) await press(page, name)
    const logged = async () =>
      (await shop.logs()).map(({ level, point, message }) => `${level} ${point} ${message}`).sort()
    await expect
      .poll(logged, { timeout: 30_000 })
      .toEqual([
        expect.stringMatching(/^error checkout In a visitor's browser: TypeError.*'pop'.*parts\/broken\.tsx:11\)$/),
        expect.stringMatching(/^error checkout In a visitor's browser: TypeError.*'street'.*parts\/broken\.tsx:13\)$/),
      ])
  })

  test('reports of crashes have the line of a single file, and are bounded and checked', async () => {
    const top = `${READY}\nconst Part = island(() => <button data-ready={useReady()} onClick={() => {\nthrow new Error('Broken')\n}}>Go</button>)`
    const source = pluginSource('thrower', 'checkout: { component: () => <Part /> }', BROWSER, top)
    const shop = await installed(source)
    const page = await open(`${shop.origin}/checkout`)
    await ready(page)
    const [sent] = await Promise.all([page.waitForResponse(/\/crash$/), press(page, 'Go')])
    const line = source.split('\n').findIndex((text) => text.startsWith('throw')) + 1
    expect(await shop.logs()).toMatchObject([{ plugin: 'thrower', version: 1, code: 'plugin-threw', line }])

    const path = new URL(sent.url()).pathname
    const post = async (to, body, origin = to.origin) =>
      (await to.fetch(path, { body: JSON.stringify(body), headers: { origin } })).status
    const other = await host.newTenant()
    expect([
      await post(shop, { message: 'x'.repeat(501), frames: [] }),
      await post(shop, { message: 'a', frames: [[0, -1]] }),
      await post(shop, { message: 'a', frames: [] }, other.origin),
      await post(other, { message: 'a', frames: [] }),
    ]).toEqual([422, 422, 403, 204])
    for (let count = 0; count < 30; count++)
      await post(shop, { message: `Line\nbreak ${count}`, frames: [[9999, 9999]] })
    const logs = await shop.logs()
    // The browser may have come from the same address as these, or from another.
    expect(logs.length).toBeOneOf([20, 21])
    expect([logs.at(-2).message, await other.logs()]).toEqual(["In a visitor's browser: Line break 0", []])
    expect(shown(await shop.fetch('/checkout'))).toContain('>Go</button>')
  })

  test('a password never goes into the URL: without the script, after a crash, or from a form made later', async () => {
    const top = `${READY}
    const Fields = () => <><input name="email" defaultValue="a@example.com" /><input name="secret" type="password" defaultValue="made-up" /></>
    const Part = island(function Part() {
      const [step, setStep] = useState('first')
      if (step === 'crashed') throw new Error('Broken')
      return <div data-ready={useReady()}>
        <form onSubmit={(event) => event.preventDefault()}><Fields /><button>Send</button></form>
        {step === 'later' && <form action="/login"><Fields /><button>Send later</button></form>}
        <button onClick={() => setStep('crashed')}>Crash</button>
        <button onClick={() => setStep('later')}>Later</button>
      </div>
    })`
    const plain =
      '<form action="/login"><Fields /><button>Send plain</button><button formMethod="get">Send by button</button></form>'
    const shop = await installed(
      pluginSource('secret', `checkout: { component: () => <><Part />${plain}</> }`, BROWSER, top),
    )

    async function requestsAfter(buttons, options?) {
      const page = await open(`${shop.origin}/checkout`, options)
      if (!options) await ready(page)
      const requests = []
      page.on(
        'request',
        (request) => request.isNavigationRequest() && requests.push(`${request.method()} ${request.url()}`),
      )
      for (const name of buttons) await press(page, name)
      await page.waitForURL(/login/)
      return requests
    }
    const posted = [`POST ${shop.origin}/login`]
    expect(await requestsAfter(['Send', 'Send plain'], { javaScriptEnabled: false })).toEqual(posted)
    expect(await requestsAfter(['Send by button'], { javaScriptEnabled: false })).toEqual(posted)
    expect(await requestsAfter(['Crash', 'Send', 'Send plain'])).toEqual(posted)
    expect(await requestsAfter(['Later', 'Send later'])).toEqual(posted)
  })
}
