// Slow: it compiles many plugins, and some spend CPU time on purpose.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { connect } from 'node:net'
import { describe, expect, onTestFinished, test } from 'vitest'
import { htmlOf } from '../support/render.js'
import { aside, home } from './support/points.js'
import { errorOf, openServer, openShop, until } from './support/site.js'

const REQUEST = { method: 'GET', path: '/', params: {}, search: '', locale: 'en', headers: {} }
const asking = (fields) => ({ request: { ...REQUEST, ...fields } })

function textOf(outcome) {
  if (outcome.type === 'failed') throw outcome.error
  return htmlOf(outcome.nodes)
}

/** A shop whose home page has this component. `runs` counts the calls that reached the sandbox. */
async function open(component, { more = '', capabilities = [], ...options } = {}) {
  const opened = await openShop(options)
  const install = (source) =>
    opened.shop.install('page', { capabilities, points: { home: `{ component: ${source}, ${more} }` } })
  await install(component)
  return {
    ...opened,
    install,
    runs: () => opened.guest.mock.calls.filter(([call]) => call.operation === 'render').length,
  }
}

describe('what a render took', () => {
  test('is all that ties it to a request', async () => {
    const { shop, runs } = await open(`({ request }) => request.locale + request.headers.get('User-Agent')`)
    const ask = (locale, agent, rest) => asking({ locale, headers: { 'user-agent': agent, accept: rest }, path: rest })

    const first = await shop.render('a', ask('de', 'one', '/a'))
    const second = await shop.render('b', { ...ask('de', 'one', '/b'), user: { id: 'ada' } })

    expect([textOf(first), textOf(second), runs()]).toEqual(['deone', 'deone', 1])
    expect(second.reuse.took).toEqual({
      data: false,
      user: false,
      storage: false,
      request: ['locale', 'headers.user-agent'],
    })
    expect(textOf(await shop.render('a', ask('fr', 'one', '/a')))).toBe('frone')
    expect(textOf(await shop.render('a', ask('de', 'two', '/a')))).toBe('detwo')
  })

  test('differs by branch, and each branch is reused', async () => {
    const { shop, runs } = await open(`(props) => (props.user ? props.user.id + props.data.mode : 'sign in')`)
    const ada = { user: { id: 'ada' } }
    const shown = []

    for (const [mode, visit] of [['1'], ['1', ada], ['2'], ['2', ada], ['1', ada], ['3']]) {
      shown.push(textOf(await shop.render(mode, visit)))
    }

    expect(shown).toEqual(['sign in', 'ada1', 'sign in', 'ada2', 'ada1', 'sign in'])
    expect(runs()).toBe(3)
  })

  test.each([
    ['forwardRef', `require('react').forwardRef(() => 'same')`],
    ['memo', `require('react').memo(() => 'same')`],
    [
      'a class',
      `class extends require('react').Component { static defaultProps = { a: 'same' }; render() { return this.props.a } }`,
    ],
    ['useId', `() => (require('react').useId(), 'same')`],
  ])('is nothing for a page made with %s', async (_, component) => {
    const { shop } = await open(component)

    const outcome = await shop.render()

    expect(textOf(outcome)).toBe('same')
    expect(outcome.reuse.took).toEqual({ data: false, user: false, storage: false, request: [] })
  })

  test('includes every header once the plugin lists them, or asks for very many', async () => {
    const { shop, install } = await open(`({ request }) => (request.headers.b, JSON.stringify(request.headers))`)
    const visit = asking({ headers: { a: '1', b: '2' } })
    const listed = await shop.render('live', visit)
    expect(textOf(listed).replaceAll('&quot;', '')).toBe('{a:1,b:2}')
    expect(listed.reuse.took.request).toContain('headers')

    await install(
      `({ request }) => { for (let i = 0; i < 500; i++) request.headers['x' + i]; return request.headers.a }`,
    )

    const { request } = (await shop.render('live', visit)).reuse.took
    expect(request).toContain('headers')
    expect(request.length).toBeLessThan(30)
  })
})

test.each([
  'Date.now()',
  'new Date().getFullYear()',
  'performance.now()',
  'new Intl.DateTimeFormat().format()',
  'Math.random()',
  'crypto.randomUUID()',
  'await new Promise((resolve) => setTimeout(resolve, 1, 1))',
])('%s prevents reuse', async (expression) => {
  const { shop, runs } = await open(`async () => String(${expression})`)

  const outcomes = [await shop.render(), await shop.render()]

  expect(outcomes.map(({ type, reuse }) => [type, reuse])).toEqual(Array(2).fill(['rendered', undefined]))
  expect(runs()).toBe(2)
})

test('a failure is never reused, nor is a render that caught the refusal of a host call', async () => {
  const { shop, runs } = await open(`async ({ data, storage }) => {
    if (data.mode === 'throw') throw new Error('no')
    return data.mode === 'sample' || storage.collection('a').get('b').catch(() => 'caught')
  }`)

  const outcomes = []
  for (const mode of ['throw', 'throw', 'catch', 'catch']) outcomes.push(await shop.render(mode))

  expect(outcomes.filter(({ reuse }) => reuse)).toEqual([])
  expect([textOf(outcomes[3]), runs()]).toEqual(['caught', 4])
})

test('a reused redirect is resolved for each request', async () => {
  const { shop, runs } = await open(`() => redirect('next')`)

  const outcomes = [await shop.render('', asking({ path: '/a/' })), await shop.render('', asking({ path: '/b/' }))]

  expect([...outcomes.map(({ location }) => location), runs()]).toEqual(['/a/next', '/b/next', 1])
})

describe('declared seconds', () => {
  test('let the clock be reused until they are over, and never for another visitor', async () => {
    const { shop, clock, runs } = await open(`({ user }) => user?.id + Date.now()`, { more: 'reuseSeconds: 600' })
    const ada = { user: { id: 'ada' } }
    const first = await shop.render('', ada)

    expect(textOf(await shop.render('', ada))).toBe(textOf(first))
    expect(textOf(await shop.render('', { user: { id: 'bob' } }))).toMatch(/^bob/)
    expect([runs(), first.reuse.isCurrent()]).toEqual([2, true])

    clock.ahead = first.reuse.expiresAt - Date.now()
    await shop.render('', ada)
    expect([runs(), first.reuse.isCurrent()]).toEqual([3, false])
  })

  test('let a fetch be reused', async () => {
    let fetches = 0
    const mock = createServer((_request, response) => response.end(`sunny ${++fetches}`)).listen(0, '127.0.0.1')
    await once(mock, 'listening')
    onTestFinished(() => void mock.close().closeAllConnections())
    const network = {
      resolve: async () => ['192.168.0.9'],
      connect(_options, done) {
        const socket = connect(mock.address().port, '127.0.0.1', () => done(null, socket))
      },
    }
    const component = `async () => (await fetch('http://weather.test/')).text()`
    const options = {
      capabilities: ['fetch:weather.test'],
      network,
      config: { allowedPrivateAddresses: ['192.168.0.9'] },
    }
    const twice = async ({ shop }) => [textOf(await shop.render()), textOf(await shop.render())]

    expect(await twice(await open(component, options))).toEqual(['sunny 1', 'sunny 2'])
    expect(await twice(await open(component, { ...options, more: 'reuseSeconds: 600' }))).toEqual([
      'sunny 3',
      'sunny 3',
    ])
  })

  test.each(['0', '1.5', '"60"', '1e9'])('cannot be %s', async (seconds) => {
    await expect(open('() => null', { more: `reuseSeconds: ${seconds}` })).rejects.toThrow(
      /"reuseSeconds". Write a whole/,
    )
  })
})

test.each(['sqlite', 'postgres'])('a storage read is reused until a write, on any server (%s)', async (database) => {
  const { shop, location, runs } = await open(`async ({ storage }) => String(await storage.collection('c').get('n'))`, {
    more: `action: ({ storage, request }) => storage.collection('c').put('n', request.json)`,
    capabilities: ['storage'],
    database,
  })
  const elsewhere = (await openServer({ database: location })).shop(shop.id)
  const first = await shop.render()
  expect([textOf(await shop.render()), runs(), first.reuse.took.storage]).toEqual(['null', 1, true])

  await shop.act(1)
  expect(first.reuse.isCurrent()).toBe(false)
  expect(textOf(await shop.render())).toBe('1')

  await elsewhere.act(2)
  const { reuse, ...last } = await shop.render()
  expect(textOf(last)).toBe('2')
  await until(async () => expect((await shop.render()).reuse.isCurrent()).toBe(true))
  await elsewhere.act(3)
  await until(() => expect(reuse.isCurrent()).toBe(false))
})

test('calls that arrive together render once for each visitor, and each is counted and logged', async () => {
  const { shop, runtime, runs } = await open(`({ user, log }) => (log('hello'), user?.id ?? 'nobody')`)
  const ids = Array.from({ length: 20 }, (_, index) => (index % 2 ? 'ada' : 'bob'))

  const outcomes = await Promise.all(ids.map((id) => shop.render('', { user: { id } })))
  outcomes[0].reuse.countRequest()

  expect(outcomes.map(textOf)).toEqual(ids)
  expect(runs()).toBe(2)
  expect((await runtime.health.stats(shop.id, { minutes: 5 })).total.requests).toBe(21)
  expect(runtime.counters()).toMatchObject({ reusedRenders: 19, calls: [{ outcome: 'ok', count: 21 }] })
  expect(await shop.logs()).toHaveLength(21)
})

test('a slot is reused, and two of them on one page share no id', async () => {
  const { shop, runtime, guest } = await openShop()
  await shop.install('note', { points: { aside: `{ component: () => <i id={require('react').useId()} /> }` } })
  async function pageWithTwo() {
    const visit = shop.visit()
    const render = () => runtime.render(visit, aside, shop.pluginAt('aside'), { data: { mode: 'live' } })
    return [textOf(await render()), textOf(await render())]
  }

  const first = await pageWithTwo()

  expect(first[0]).not.toBe(first[1])
  expect(await pageWithTwo()).toEqual(first)
  expect(guest).toHaveBeenCalledTimes(2)
})

test('a slot without ids is rendered once, however often a page has it', async () => {
  const { shop, runtime, guest } = await openShop()
  await shop.install('note', { points: { aside: `{ component: () => 'note' }` } })
  const visit = shop.visit()

  const outcomes = await Promise.all(
    ['a', 'b', 'c'].map((mode) => runtime.render(visit, aside, shop.pluginAt('aside'), { data: { mode } })),
  )

  expect(outcomes.map(textOf)).toEqual(['note', 'note', 'note'])
  expect(guest).toHaveBeenCalledTimes(1)
})

test('a preview and the render after an action offer nothing to others', async () => {
  const { shop, runtime } = await open(`({ result }) => result ?? 'plain'`)
  await shop.render()

  const posted = await runtime.render(shop.visit(), home, shop.pluginAt('home'), { data: { mode: '' }, result: 'sent' })
  const previewed = await shop.render('', { preview: await shop.preview('home', 'page') })

  expect([textOf(posted), posted.reuse, previewed.reuse]).toEqual(['sent', undefined, undefined])
  expect(textOf(await shop.render())).toBe('plain')
})

test('inputs that never repeat stay within the bytes, and evict no render that does repeat', async () => {
  const bytes = 200_000
  const { shop, runtime, runs } = await open(`({ data }) => data.mode.padEnd(5000, '.')`, {
    config: { reuse: { bytes } },
  })
  await shop.render('often')
  await shop.render('often')

  for (let index = 0; index < 300; index++) await shop.render(`once ${index}`)
  await shop.render('often')

  expect(runs()).toBe(301)
  expect(runtime.counters().keptRenderBytes).toBeLessThan(bytes)
})

test('a plugin is explained from the sample until a request shows more, with the line of what prevents reuse', async () => {
  const { shop, runtime, records } = await open(`({ data }) =>\n data.mode === 'live' ? 'same' : Math.random()`)
  const point = records.site.points.find(({ id }) => id === 'home')
  const explain = async () => (await runtime.explainReuse(shop.visit().tenant, point)).items
  const preventedBy = { source: 'random', line: 4 }
  expect(await explain()).toMatchObject([{ plugin: 'page', basis: 'sample', reuse: { preventedBy } }])

  await shop.render('live')
  expect(await explain()).toMatchObject([{ basis: 'request', reuse: { reads: ['data'], preventedBy: null } }])

  await shop.render('other')
  expect(await explain()).toMatchObject([{ basis: 'request', reuse: { preventedBy } }])
})

test('the host can turn reuse off', async () => {
  const { shop, runs } = await open(`() => 'same'`, { config: { reuse: false } })

  const outcomes = await Promise.all([shop.render(), shop.render()])

  expect([runs(), ...outcomes.map(({ reuse }) => reuse)]).toEqual([2, undefined, undefined])
})

describe('the larger CPU budget', () => {
  const CPU_MS = 30
  /** About 150 ms of work: several times `cpuMs`, and well within twenty times. */
  const WORK = 'for (let i = 0; i < 4e6; i++);'

  async function limited(body, options) {
    const opened = await open(`async (props) => { ${body} }`, options)
    await opened.shop.limit({ cpuMs: CPU_MS })
    return opened
  }
  const granted = (guest) => guest.mock.calls.filter(([call]) => call.once).length

  test('serves a render that is done once, also at upload', async () => {
    const { shop, install, runs } = await limited(`${WORK} return 'done'`)
    expect([textOf(await shop.render()), textOf(await shop.render('other')), runs()]).toEqual(['done', 'done', 1])

    await install(`() => { ${WORK} return 'again' }`)

    expect(textOf(await shop.render())).toBe('again')
    await expect(install(`({ user }) => { ${WORK} }`)).rejects.toMatchObject({ limit: 'cpuMs' })
    await expect(install(`() => { Date.now(); ${WORK} }`)).rejects.toThrow(
      /may take 600 ms.*reads the clock.*reuseSeconds/,
    )
  })

  test.each([
    ['reads the visitor at the end', `${WORK} return props.user?.id`],
    ['reads the clock at the end', `${WORK} return Date.now()`],
  ])('is had once by a plugin that %s, which fails', async (_, body) => {
    const { shop, guest } = await limited(body)

    for (const id of ['a', 'b']) expect(errorOf(await shop.render('', { user: { id } })).limit).toBe('cpuMs')

    expect(granted(guest)).toBe(1)
  })

  test('is rationed for a plugin whose storage changes before every request', async () => {
    const { shop, clock, guest } = await limited(
      `await props.storage.collection('c').get('n'); ${WORK} return 'done'`,
      {
        more: `action: ({ storage, request }) => storage.collection('c').put('n', request.json)`,
        capabilities: ['storage'],
      },
    )
    let served = 0
    for (const started = Date.now(); served < 100; served++) {
      await shop.act(served)
      // Time stands still, so that a slow machine earns the plugin no ration.
      clock.ahead = started - Date.now()
      if ((await shop.render()).type === 'failed') break
    }

    expect(served).toBeGreaterThan(2)
    expect(granted(guest)).toBe(served)
    expect(served).toBeLessThan(100)
  })
})
