/** What people paste into a page: frames, scripts, custom elements and the head. */
import { describe, expect, test } from 'vitest'
import { htmlOf, page, useRenderer } from '../support/render.js'

const { render, html, refusalOf } = useRenderer()

const VIDEO = { rules: { frames: ['video.example.com'] } }
const BROWSER = { rules: { scripts: true, islands: ['Widget'] } }
const NEXT = "import Head from 'next/head'; import Script from 'next/script'"

/** An element is written by React at the top of the output, by the worker below that, and parsed in raw HTML. */
const everywhere = (markup) => [
  markup,
  `<div>${markup}</div>`,
  `<div dangerouslySetInnerHTML={{ __html: '${markup}' }} />`,
]

function scriptsIn(markup) {
  return [...markup.matchAll(/data-standin-script="([^"]*)"/g)].map(([, json]) =>
    JSON.parse(json.replaceAll('&quot;', '"').replaceAll('&lt;', '<').replaceAll('&gt;', '>')),
  )
}

describe('a frame', () => {
  const frame = '<iframe src="https://video.example.com/embed/1" title="Video"></iframe>'

  test.each(everywhere(frame))('names its capability, and with it is sandboxed: %s', async (jsx) => {
    const refusal = await refusalOf(page(jsx))
    expect(refusal.message).toContain('"frame:video.example.com"')

    const shown = await html(page(jsx), VIDEO)
    expect(shown).toContain('<iframe title="Video" src="https://video.example.com/embed/1" sandbox="allow-scripts ')
    expect(shown).not.toContain('top-navigation')
  })

  test.each([
    '/account',
    '',
    'about:blank',
    'javascript:run()',
    'data:text/html,a',
    'https://video.example.com@evil.example/',
    'https://video.example.com.evil.example/',
    'https://video.example.com:8443/',
    'https://a.video.example.com/',
  ])('cannot show "%s"', async (src) => {
    expect((await refusalOf(page(`<iframe src="${src}" />`), VIDEO)).message).toMatch(/src of <iframe>|needs the capab/)
  })

  test('may narrow its sandbox and its features, and not widen them', async () => {
    const jsx = `<iframe src="//video.example.com/1" sandbox="allow-scripts allow-top-navigation" allow="autoplay; camera *"
      frameBorder="0" allowFullScreen />`
    const { nodes, warnings } = await render(page(jsx), VIDEO)

    expect(htmlOf(nodes)).toBe(
      '<iframe frameBorder="0" allowFullScreen="" src="https://video.example.com/1" sandbox="allow-scripts" allow="autoplay"></iframe>',
    )
    expect(warnings.map(({ message }) => message.split(' ')[0])).toEqual(['"allow-top-navigation"', '"camera"'])
  })
})

describe('a custom element', () => {
  test.each(everywhere('<price-table plan-id="7" theme="dark"><b>Plans</b></price-table>'))('%s', async (jsx) => {
    expect(await html(page(jsx))).toContain('<price-table plan-id="7" theme="dark"><b>Plans</b></price-table>')
  })

  test('gives React no name of a property, which it would assign to in the browser', async () => {
    const { nodes } = await render(page('<x-a outerHTML="<img>" dataset="a" className="b" open closed={false} />'))
    expect(nodes[0].props).toEqual({ outerhtml: '<img>', className: 'b', open: true })
  })

  test.each(['<standin-scope />', '<x-a onclick="run()" />', '<x-a link="javascript:run()" />', '<svg><x-a /></svg>'])(
    'is refused as %s',
    async (jsx) => expect((await refusalOf(page(jsx))).code).toBe('output-invalid'),
  )
})

describe('a script', () => {
  test.each(['<script src="https://cdn.example/a.js" />', '<p><script>run()</script></p>', '<Script>run()</Script>'])(
    'needs "browser": %s',
    async (jsx) => expect((await refusalOf(page(jsx, NEXT))).message).toContain('the capability "browser"'),
  )

  test('reaches the page inert, whatever its code holds', async () => {
    const code = '"</script><form><!--"'
    const { nodes, hasScripts } = await render(page(`<div><script defer nonce="a">{'${code}'}</script></div>`), BROWSER)

    expect(hasScripts).toBe(true)
    expect(htmlOf(nodes)).toMatch(/^<div><script type="text\/plain" [^<>]*><\/script><\/div>$/)
    expect(scriptsIn(htmlOf(nodes))).toEqual([{ attributes: { defer: '' }, code }])
  })

  test('never comes from dangerouslySetInnerHTML, which may hold what a visitor wrote', async () => {
    const refusal = await refusalOf(page(everywhere('<script>run()</script>')[2]), BROWSER)
    expect(refusal.message).toContain('Write a script as an element')
  })

  test('of next/script may stand anywhere, and its handlers need browser code', async () => {
    const table = '<table><tbody><Script src="/a.js" strategy="lazyOnload" data-site="x" /></tbody></table>'
    expect(scriptsIn(await html(page(table, NEXT), BROWSER))).toEqual([
      { attributes: { src: '/a.js', 'data-site': 'x', 'data-nscript': 'lazyOnload' }, code: '' },
    ])
    const refusal = await refusalOf(page('<Script src="/a.js" onReady={() => {}} />', NEXT), BROWSER)
    expect(refusal.message).toContain("'use client'")
  })
})

describe('the head', () => {
  test('is taken from next/head, whose last title is the whole title', async () => {
    const jsx = `<main><Head><title>First</title></Head><Head>
      <title>{'Hi'} | Shop</title><meta charSet="utf-8" /><meta name="viewport" content="width=device-width" />
      <><meta name="description" content="Sign in" /><meta property="og:image" content="/a.png" /></>
      <link rel="icon" href="/a.ico" /><link rel="canonical" href="/login" /><meta name="theme-color" content="red" />
    </Head>Text</main>`
    const { nodes, meta, warnings } = await render(page(jsx, NEXT))

    expect(htmlOf(nodes)).toBe('<main>Text</main>')
    expect(meta).toEqual({
      title: { absolute: 'Hi | Shop' },
      description: 'Sign in',
      openGraph: { images: ['/a.png'] },
      icons: { icon: '/a.ico' },
      alternates: { canonical: '/login' },
    })
    expect(warnings).toMatchObject([{ message: expect.stringContaining('<meta name="theme-color"> was left out') }])
  })

  test('is taken from browser code too, and leaves the text around it apart', async () => {
    const widget = `${NEXT}; const Widget = island(() => <p>a<Head><title>Hi</title></Head><meta name="robots" content="none" />b</p>)`
    const { nodes, meta } = await render(page('<Widget />', widget), BROWSER)

    expect(nodes).toMatchObject([{ html: '<p>a<!-- -->b</p>' }])
    expect(meta).toEqual({ title: { absolute: 'Hi' }, robots: 'none' })
  })

  test.each([
    '<Head><p>a</p></Head>',
    '<meta httpEquiv="refresh" content="0" />',
    '<link rel="icon" href="javascript:a" />',
  ])('refuses %s', async (jsx) => expect((await refusalOf(page(jsx, NEXT))).code).toBe('output-invalid'))
})
