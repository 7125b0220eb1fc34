import { describe, expect, test } from 'vitest'
import { page, useRenderer } from '../support/render.js'

const { render, html, refusalOf } = useRenderer()

const reasonOf = async (source, options) => (await refusalOf(source, options)).message

describe('Original', () => {
  test('makes React render the elements above it, and leaves the rest as HTML', async () => {
    const { nodes, usesOriginal } = await render(page('<main id="m">Hi {1}<p>a<b>b</b></p><Original /></main>'))

    expect(usesOriginal).toBe(true)
    const children = ['Hi 1', { kind: 'static', tag: 'p', props: {}, html: 'a<b>b</b>' }, { kind: 'original' }]
    expect(nodes).toEqual([{ kind: 'element', tag: 'main', props: { id: 'm' }, children }])
  })

  test('is rendered once at most', async () => {
    expect(await reasonOf(page('<div><Original /><Original /></div>'))).toMatch(/more than once/)
  })

  test.each(['form', 'p', 'a', 'button', 'h1', 'noscript', 'svg', 'table'])('is refused in <%s>', async (tag) => {
    expect(await reasonOf(page(`<${tag}><Original /></${tag}>`))).toMatch(/<Original \/> cannot be/)
  })

  test('may stay in what the host has open around it', async () => {
    expect(await html(page('<b><Original /></b>'), { rules: { within: ['form', 'p'] } })).toContain('original')
  })

  test('leaves an input beside it free to change', async () => {
    const { nodes } = await render(page('<><input value="a" checked /><Original /></>'))

    expect(nodes[0].props).toEqual({ defaultValue: 'a', defaultChecked: true })
  })
})

describe('Link', () => {
  test('keeps the options of next/link, and takes an object as its href', async () => {
    const jsx = `<NextLink href={{ pathname: '/a', query: { b: [1, 'c d'] }, hash: 'e' }} prefetch={false} passHref>go</NextLink>`

    const { nodes } = await render(page(jsx, "import NextLink from 'next/link'"))

    expect(nodes).toEqual([{ kind: 'link', props: { href: '/a?b=1&b=c+d#e', prefetch: false }, children: ['go'] }])
  })

  test('takes the anchor inside it with legacyBehavior', async () => {
    expect(await html(page('<Link href="/a" legacyBehavior><a className="b">go</a></Link>'))).toBe(
      '<a class="b" href="/a">go</a>',
    )
  })

  test.each([
    ['<Link>go</Link>', /needs an href/],
    ['<Link href="http://">go</Link>', /not a valid address/],
    ['<Link href="javascript:go()">go</Link>', /javascript: address/],
    ['<a><Link href="/">go</Link></a>', /cannot be inside <a>/],
    ['<table><tr><td><Link href="/">go</Link></td></tr></table>', /needs a <tbody>/],
  ])('%s is refused', async (jsx, reason) => {
    expect(await reasonOf(page(jsx))).toMatch(reason)
  })
})

test('next/image is an img with the address as it is', async () => {
  const source = page(
    '<Image src="/a.png" alt="A" width={4} height={3} quality={50} />',
    "import Image from 'next/image'",
  )

  expect(await html(source)).toBe(
    '<img alt="A" loading="lazy" width="4" height="3" decoding="async" data-nimg="1" style="color:transparent" src="/a.png"/>',
  )
})

describe('Form', () => {
  const rules = { actions: ['signIn', 'signUp'] }
  const field = '<input type="hidden" name="$standin-action" value="signIn"/>'

  test('posts to the plugin, or names a host action', async () => {
    expect(await html(page('<Form className="f">a</Form>'))).toBe('<form class="f" method="post">a</form>')
    expect(await html(page('<Form method="get">a</Form>'))).toBe('<form method="get">a</form>')
    expect(await html(page('<Form method="get" action="signIn" />'), { rules })).toContain('method="post"')
    expect(await html(page('<Form action="signIn">a</Form>'), { rules })).toBe(`<form method="post">${field}a</form>`)
    expect(await html(page('<Form action="signIn"><Link href="/" /></Form>'), { rules })).toContain(field)
  })

  test("shows its own action's refusal first, as text", async () => {
    const input = { refusal: { action: 'signIn', error: 'Wrong <password>' } }

    const shown = await html(page('<><Form action="signIn" /><Form action="signUp" /></>'), { rules, input })

    expect(shown).toContain(`<form method="post"><p role="alert">Wrong &lt;password&gt;</p>${field}</form>`)
    expect(shown.match(/role="alert"/g)).toHaveLength(1)
  })

  test('in an island, shows the refusal before the island', async () => {
    const source = page('<Login />', 'const Login = island(() => <Form action="signIn" />)')
    const input = { refusal: { action: 'signIn', error: 'Wrong' } }

    const shown = await html(source, { rules: { ...rules, islands: ['Login'] }, input })

    expect(shown).toBe(`<p role="alert">Wrong</p><standin-island><form method="post">${field}</form></standin-island>`)
  })

  test("reaches only the point's host actions", async () => {
    expect(await reasonOf(page('<Form action="signin" />'), { rules })).toMatch(/Did you mean "signIn"/)
    expect(await reasonOf(page('<form><input name="$standin-action" value="signIn" /></form>'), { rules })).toMatch(
      /relies on/,
    )
  })
})

describe('host components', () => {
  const propsSchema = { type: 'object', properties: { cents: { type: 'number' } }, required: ['cents'] }
  const components = [
    { name: 'Card', description: '', propsSchema, children: true },
    { name: 'Price', description: '', propsSchema, children: false, elements: ['span'] },
    { name: 'Pay', description: '', propsSchema, children: true, elements: ['button'] },
  ]
  const options = { rules: { components } }

  test('get their props and children', async () => {
    const { nodes } = await render(
      page('<Host.Card cents={5} missing={undefined}><Host.Price cents={1} /></Host.Card>'),
      options,
    )

    const price = { kind: 'host', name: 'Price', props: { cents: 1 }, children: [] }
    expect(nodes).toEqual([{ kind: 'host', name: 'Card', props: { cents: 5 }, children: [price] }])
  })

  test('stand wherever the elements that they name may', async () => {
    expect(await html(page('<form><p><Host.Pay cents={1}><b>Pay</b></Host.Pay></p></form>'), options)).toContain('Pay')
  })

  test.each([
    ['<Host.Crad cents={1} />', /Did you mean "Card"/],
    ['<Host.Card cents="1" />', /cents Instance type "string"/],
    ['<Host.Card />', /required property "cents"/],
    ['<Host.Card cents={1} dangerouslySetInnerHTML={{ __html: "" }} />', /has no prop/],
    ['<Host.Card cents={() => 1} />', /"cents" of <Host.Card> is not JSON/],
    ['<Host.Price cents={1}>a</Host.Price>', /takes no children/],
    ['<form><Host.Card cents={1} /></form>', /may hold <form>/],
    ['<Host.Pay cents={1}><button /></Host.Pay>', /cannot be inside <button>/],
  ])('%s is refused', async (jsx, reason) => {
    expect(await reasonOf(page(jsx), options)).toMatch(reason)
  })
})

describe('islands', () => {
  const options = { rules: { islands: ['Widget'] } }
  const widget = (jsx, props = '', top = '') =>
    page(`<Widget ${props} />`, `${top}\nconst Widget = island(() => ${jsx})`)

  test('see no context from outside, and hold a Link as a plain anchor', async () => {
    const top = `const Theme = React.createContext('default')
    const Widget = island(({ to }) => <Link href={to} prefetch>{React.useContext(Theme)}</Link>)`

    const { nodes } = await render(page('<Theme value="outer"><Widget to="/a" /></Theme>', top), options)

    expect(nodes).toMatchObject([
      { kind: 'island', name: 'Widget', props: { to: '/a' }, html: '<a href="/a">default</a>' },
    ])
  })

  test('share no id with another island, or with another render on the same page', async () => {
    const top = 'const Id = () => <i id={React.useId()} />; const Widget = island(Id)'
    const source = page('<><Id /><Widget /><Widget /></>', top)

    const ids = ((await html(source, options)) + (await html(source, options))).match(/id="[^"]+"/g)

    expect(new Set(ids).size).toBe(6)
  })

  test('keep their handlers without a warning', async () => {
    expect((await render(widget('<button onClick={() => {}} />'), options)).warnings).toEqual([])
  })

  test.each([
    ['at once', 'const Needy = () => window.name'],
    ['after a wait', 'const Needy = React.lazy(async () => ({ default: () => window.name }))'],
  ])('leave to the browser what throws under Suspense %s', async (_when, top) => {
    const { nodes, warnings } = await render(
      widget('<React.Suspense fallback="wait"><Needy /></React.Suspense>', '', top),
      options,
    )

    expect(nodes[0].html).toBe('<!--$!--><template></template>wait<!--/$-->')
    expect(warnings[0].message).toMatch(/window/)
  })

  test.each([
    [
      'a function as a prop',
      widget('<p />', 'deep={{ list: [() => {}] }}'),
      /"deep.list.0" of the island Widget is not JSON/,
    ],
    ['a date as a prop', widget('<p />', 'at={new Date()}'), /"at" of the island Widget is not JSON/],
    ['an element as a prop', widget('<p />', 'children={<b />}'), /"children" of the island Widget is not JSON/],
    ['an async component', widget('<Slow />', '', 'const Slow = async () => null'), /cannot hold an async component/],
    ['a table without a tbody', widget('<table><tr /></table>'), /needs a <tbody>/],
  ])('are refused with %s', async (_name, source, reason) => {
    expect(await reasonOf(source, options)).toMatch(reason)
  })

  test('are refused without the capability', async () => {
    expect(await reasonOf(widget('<p />'))).toMatch(/needs the capability "browser"/)
  })
})

test('redirect() and notFound() pass through Suspense', async () => {
  const under = (call) =>
    page('<React.Suspense><Away /></React.Suspense>', `async function Away() { await null; ${call} }`)

  expect(await render(under('redirect("/a")'))).toEqual({ type: 'redirect', location: '/a' })
  expect(await render(under('notFound()'))).toEqual({ type: 'not-found' })
})
