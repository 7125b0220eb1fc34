import { describe, expect, test } from 'vitest'
import { jobOf, OPERATIONS, plugin, REQUEST, useSandbox } from './guests.js'

const { sandbox, call, value, failure } = useSandbox()

describe('describe', () => {
  test('gives the default export, with its functions marked', async () => {
    const source = `const NAME = await Promise.resolve('late')
      export default { name: NAME, points: { home: { component: () => null, when: { kind: 'book' } } } }`
    const { definition } = await sandbox.describe(jobOf(source))
    expect(definition).toEqual({
      name: 'late',
      points: { home: { component: { $function: true }, when: { kind: 'book' } } },
    })
  })

  test('gives undefined for a default export that is undefined', async () => {
    expect((await sandbox.describe(jobOf('export default undefined'))).definition).toBeUndefined()
  })

  test('rejects with the line of an error at the top level', async () => {
    await expect(sandbox.describe(jobOf(plugin('', `throw new TypeError('early')`)))).rejects.toMatchObject({
      code: 'plugin-threw',
      diagnostics: [{ line: 2, message: 'TypeError: early' }],
    })
  })

  test('refuses a definition that is cyclic or nested too deeply', async () => {
    const cyclic = 'const a = {}; a.a = a; export default a'
    const deep = 'let a = {}; for (let i = 0; i < 300; i++) a = { a }; export default a'
    await expect(sandbox.describe(jobOf(cyclic))).rejects.toThrow(/circular/)
    await expect(sandbox.describe(jobOf(deep))).rejects.toMatchObject({ limit: 'outputDepth' })
  })
})

describe('a call', () => {
  test('is given its input', async () => {
    const input = {
      data: { text: 'é 😀 \ud800 \0' },
      settings: { size: 2 },
      user: { id: 'u1' },
      event: { id: 'e1', name: 'order.placed', attempt: 2 },
      request: null,
    }
    const source = plugin(
      'const { data, settings, user, event, request, tenant } = context\nreturn { data, settings, user, event, request, tenant }',
    )
    expect(await value(source, { input })).toEqual({ ...input, tenant: { id: 't1', slug: 'acme', name: 'Acme' } })
  })

  test('reads the query as URLSearchParams', async () => {
    const source = plugin(`const { query } = context.request
      return [query instanceof URLSearchParams, query.getAll('tag'), query.get('q'), query.get('none')]`)
    const request = { ...REQUEST, search: 'tag=a&tag=b&q=caf%C3%A9+au+lait' }
    expect(await value(source, { input: { request } })).toEqual([true, ['a', 'b'], 'café au lait', null])
  })

  test('reads a form, with its files, as FormData', async () => {
    const source = plugin(`const { form } = context.request
      const file = form.get('photo')
      return [form.getAll('size'), form.has('none'), [...form.keys()], file.name, file.type, file.size, await file.text()]`)
    const photo = { name: 'a.txt', type: 'text/plain', base64: Buffer.from('héllo').toString('base64') }
    const request = {
      ...REQUEST,
      form: [
        ['size', 'S'],
        ['size', 'M'],
        ['photo', photo],
      ],
    }
    expect(await value(source, { operation: 'action', input: { request } })).toEqual([
      ['S', 'M'],
      false,
      ['size', 'size', 'photo'],
      'a.txt',
      'text/plain',
      6,
      'héllo',
    ])
  })

  test('renders with what the loader and the action gave', async () => {
    const source = `export default { name: 'page', points: { Home: {
      loader: async ({ data }) => data.count + 1,
      meta: ({ loaded, result }) => ({ title: loaded + ' ' + result }),
      component: ({ loaded, result }) => <p title={result}>{loaded}</p>,
    } } }`
    const { outcome } = await call(source, { operation: 'render', input: { data: { count: 1 }, result: 'saved' } })
    expect(outcome).toMatchObject({ type: 'rendered', meta: { title: '2 saved' } })
    expect(JSON.stringify(outcome.nodes)).toMatch(/saved.*2/)
  })

  test('gives null for a function that returns nothing', async () => {
    expect(await value(plugin(''))).toBeNull()
  })

  test.each(OPERATIONS)('can redirect or be not found in %s', async (operation) => {
    expect((await call(plugin(`redirect('/next')`), { operation })).outcome).toEqual({
      type: 'redirect',
      location: '/next',
    })
    expect((await call(plugin('notFound()'), { operation })).outcome).toEqual({ type: 'not-found' })
  })

  test('names the function that the plugin lacks', async () => {
    expect((await failure(plugin(''), { point: 'login' })).message).toBe(
      'The plugin has no "run" for the point "login".',
    )
  })

  test('gives its log lines in order, also when it fails', async () => {
    const { logs } = await call(
      plugin(`context.log('one', { a: 1n }, new Set([2]))
        await context.emit('x')
        context.log.warn(new RangeError('two'))
        console.error('%s of %d', 'three', 3, undefined)
        const cyclic = {}; cyclic.self = cyclic
        console.debug(cyclic)
        throw new Error('end')`),
    )
    expect(logs).toEqual([
      { level: 'info', message: 'one {"a":"1n"} [2]' },
      { level: 'warn', message: 'RangeError: two' },
      { level: 'error', message: 'three of 3 undefined' },
      { level: 'debug', message: '[a value that cannot be shown]' },
    ])
  })
})

describe('an error', () => {
  test.each(OPERATIONS)('has the line and column of the uploaded file in %s', async (operation) => {
    const error = await failure(plugin(`const é: number = 1\n  context.nothing.here()`), { operation })
    expect(error.code).toBe('plugin-threw')
    expect(error.diagnostics).toEqual([{ line: 5, column: 3, message: expect.stringContaining("'here' of undefined") }])
  })

  test('inside a built-in function has the line that called it', async () => {
    expect((await failure(plugin(`\nnew URL('nonsense')`))).diagnostics).toMatchObject([{ line: 5 }])
  })

  test.each([
    ['document.title', /effect or an event handler of browser code/],
    ['process.env.KEY', /does not run in Node/],
    ['new AbortController()', /part of the web platform/],
  ])('about %s says what to do', async (code, hint) => {
    expect((await failure(plugin(`return ${code}`))).message).toMatch(hint)
  })

  test('has a message of bounded length', async () => {
    expect((await failure(plugin(`throw new Error('x'.repeat(100000))`))).message).toHaveLength(2000)
  })
})

describe('timers', () => {
  test('fire in order, after their delay, unless cleared', async () => {
    const source = plugin(`const fired = [], started = Date.now()
      setTimeout((name) => fired.push(name), 20, 'second')
      setTimeout(() => fired.push('first'))
      clearTimeout(setTimeout(() => fired.push('cleared')))
      await new Promise((done) => setTimeout(done, 40))
      await new Promise((done) => { const id = setInterval(() => fired.push('tick') === 4 && done(clearInterval(id)), 1) })
      return [fired, Date.now() - started >= 40]`)
    expect(await value(source)).toEqual([['first', 'second', 'tick', 'tick'], true])
  })

  test('do not keep a finished call waiting', async () => {
    expect(await value(plugin(`setInterval(() => {}, 1e9); return 'done'`))).toBe('done')
  })

  test('can be awaited at the top level, and none outlives it', async () => {
    const top = 'let fired = 0; await new Promise((done) => setTimeout(done, 1e9)); setTimeout(() => fired++)'
    expect(await value(plugin(`await context.emit('x'); return fired`, top))).toBe(0)
  })

  test('fail the call when they throw', async () => {
    const source = plugin(`setTimeout(() => { throw new Error('late') }); await new Promise(() => {})`)
    expect((await failure(source)).message).toBe('late')
  })
})
