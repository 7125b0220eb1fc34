/** What server code may pass to client components. A shared library that starts with 'use client' provides them. */
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { guestJob } from '../../lib/inspect/inspector'
import { renderRules, sampleInput } from '../../lib/inspect/samples'
import { readTree, TREE_PROP } from '../../lib/protocol/client'
import { librariesOf, refusalOf } from '../compiler/support'
import { site } from '../inspect/site'
import { pluginWith, uploadOf } from '../inspect/support'
import { propertyRuns } from '../support/property'
import { htmlOf } from '../support/render'
import { inspector, sandbox } from '../support/sandbox'

const libraries = librariesOf({
  'ui@1.0.0': `'use client'
import { Children, cloneElement, createContext, useContext } from 'react'
import { Plain } from 'lib:context'
export const Theme = createContext('none')
export const Provider = ({ value, children }) => <Theme value={value}>{children}</Theme>
export const Name = () => useContext(Theme)
export const ReadsPlain = () => useContext(Plain)
export const Box = ({ children }) => <div>{children}</div>
export const Bold = ({ children }) => cloneElement(Children.only(children), { className: 'bold' })
export const Twice = ({ children }) => [children, children]
export const Nothing = () => null
export const Page = ({ settings, request }) => Object.keys({ ...settings, ...request }).join()`,
  'context@1.0.0': `import { createContext } from 'react'\nexport const Plain = createContext('none')`,
})

const IMPORTS = `import { useContext, useEffect } from 'react'
import { Plain } from 'lib:context'
import { Bold, Box, Name, Nothing, Page, Provider, ReadsPlain, Theme, Twice } from 'lib:ui'`

async function upload(component: string, top = '', fields = "capabilities: ['browser']") {
  const given = uploadOf(
    pluginWith(`${fields}, points: { product: { component: ${component} } }`, `${IMPORTS}\n${top}`),
    { libraries },
  )
  const { program, manifest, warnings } = await inspector.plugin(given)
  const point = site.points.find(({ id }) => id === 'product')
  async function render(data?) {
    const { outcome } = await sandbox.call({
      ...guestJob(given, program),
      point: 'product',
      operation: 'render',
      input: { ...sampleInput(point, { title: 'Hi', key: 'SECRET' }), ...(data && { data }) },
      rules: renderRules(point, site, manifest),
      hostCall: async () => null,
    })
    if (outcome.type !== 'rendered') throw outcome.error
    return outcome
  }
  return { render, warnings: warnings.map(({ message }) => message).join('\n') }
}

const render = async (jsx: string, top?: string) => (await upload(`() => ${jsx}`, top)).render()
const html = async (jsx: string, top?: string) =>
  htmlOf((await render(jsx, top)).nodes).replaceAll('standin-island', 'root')

test.each([
  ['<Provider value="dark"><Later /></Provider>', '<root><p>dark</p></root>'],
  ['<Theme value="dark"><p><Name /></p></Theme>', '<root><p>dark</p></root>'],
  ['<Bold><Server /></Bold>', '<root><i class="bold">a</i></root>'],
  [
    '<table><tbody><tr><td><Name /></td></tr></tbody></table>',
    '<root><table><tbody><tr><td>none</td></tr></tbody></table></root>',
  ],
  ['<Plain value="a"><Box><ServerReads /></Box></Plain>', '<root><div>a</div></root>'],
  ['<Host.Badge tone="a" />', '<div data-host="Badge"></div>'],
  [
    '<main><h1>a</h1><Name /><Original /><hr /></main>',
    '<main><root><h1>a</h1>none</root><div id="original"></div><hr/></main>',
  ],
])('%s renders in as few roots as it can', async (jsx, expected) => {
  const top = `const Later = async () => <p>{await (<Name />)}</p>, Server = () => <i>a</i>, ServerReads = () => useContext(Plain)`
  expect(await html(jsx, top)).toBe(expected)
})

test("a title among client components is still the page's", async () => {
  const { meta, nodes } = await render('<main><title>Hi</title><Name /></main>')
  expect([meta?.title, JSON.stringify(nodes).includes('Hi')]).toEqual(['Hi', false])
})

test('a page that is a client component gets no secret setting, no headers and no body', async () => {
  const fields = "capabilities: ['browser'], settings: { title: { default: '' }, key: { default: '', secret: true } }"
  for (const component of ['Page', '({ settings, request }) => <Page settings={settings} request={request} />']) {
    const { nodes } = await (await upload(component, '', fields)).render()
    expect([nodes[0].html, JSON.stringify(nodes).includes('SECRET')]).toEqual([
      'title,method,path,params,query,locale',
      false,
    ])
  }
})

test.each([
  '<Card settings={settings}><Name /></Card>',
  '<main data-all={[{ settings, request }]}><Name /></main>',
  "<Box of={new Map([['settings', settings]])} />",
  '<Box of={new Set([settings, request])} />',
])('secret settings and headers stay on the server in %s', async (jsx) => {
  const fields = "capabilities: ['browser'], settings: { title: { default: '' }, key: { default: '', secret: true } }"
  const card = 'const Card = (props) => <div {...props} />'
  const { nodes } = await (await upload(`({ settings, request }) => ${jsx}`, card, fields)).render()
  expect(JSON.stringify(nodes)).toContain('"title":"Hi"')
  expect(JSON.stringify(nodes)).not.toMatch(/SECRET|headers/)
})

test('live nodes inside a client component are checked where it shows them', async () => {
  const { nodes, usesOriginal } = await render('<><Box><Original /></Box><Nothing><Host.Badge tone="a" /></Nothing></>')
  expect([usesOriginal, nodes[0].children.map(({ kind }) => kind)]).toEqual([true, ['original', 'host']])
  for (const [jsx, text] of [
    ['<Box><p><Original /></p></Box>', 'cannot be inside <p>'],
    ['<Twice><Original /></Twice>', 'twice'],
    ['<><Box><Original /></Box><Original /></>', 'more than once'],
    ['<Box><Host.Badge tone={1} /></Box>', 'tone'],
  ]) {
    expect((await refusalOf(render(jsx))).message).toContain(text)
  }
})

describe('what cannot cross', () => {
  const OBSTACLES = [
    ['<Box format={() => 1} />', '"format" of <'],
    ['<Box of={{ url: new URL("https://a.example") }} />', '"of.url" of <'],
    ['<Plain value="a"><ReadsPlain /></Plain>', 'a context that a server component provides'],
    ['<Provider value="a"><Reader /></Provider>', '<Reader> reads a context that a client component provides'],
    ['<Provider value="a"><Strict /></Provider>', '<Strict> threw: No provider'],
  ]
  const READERS = `const Reader = () => useContext(Theme)
const Strict = () => { if (useContext(Theme) === 'none') throw new Error('No provider') }`

  test.each(OBSTACLES)('%s is refused', async (jsx, text) => {
    expect((await refusalOf(render(jsx, READERS))).message).toContain(text)
  })

  test.each(OBSTACLES)('%s stays static HTML without the capability, and in a plugin with islands', async (jsx) => {
    const without = await upload(`() => ${jsx}`, READERS, 'capabilities: []')
    expect(without.warnings).toContain('in lib:ui@1.0.0, but not the capability "browser"')
    const released = await upload(`() => ${jsx}`, `${READERS}\nconst A = island(() => null)`)
    expect(released.warnings).toContain('Only islands are interactive')
    expect((await released.render()).nodes).toEqual((await without.render()).nodes)
  })

  test('an effect in server code is warned of', async () => {
    const { warnings } = await upload('() => <Box><Fade /></Box>', 'function Fade() { useEffect(() => {}) }')
    expect(warnings).toContain('<Fade> has effects')
  })

  test('a handler is dropped, with a warning', async () => {
    expect((await upload('() => <Box onOpen={() => {}} />')).warnings).toContain('onOpen')
  })
})

const readProps = ({ nodes }) =>
  readTree(nodes[0].props[TREE_PROP].root, { element: (_type, props) => props, exported: () => null, builtIns: {} })

test('dates, sets, maps and odd numbers arrive as they were passed', async () => {
  const value = "[new Date(5), new Set([1]), new Map([['$', [undefined]]]), NaN, 2n]"
  expect(readProps(await render(`<Nothing value={${value}} />`))).toEqual({
    value: [new Date(5), new Set([1]), new Map([['$', [undefined]]]), NaN, 2n],
  })
})

test('JSON arrives as it was passed, even when it looks like an element', async () => {
  const { render: renderWith } = await upload('({ data }) => <Nothing value={data.value} />')
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('$', 'element', 'export', 'list', 'script', null, true, 1.5),
      fc.array(tie('value'), { maxLength: 5 }),
      fc.dictionary(fc.constantFrom('$', 'children', 'key', 'type', 'filling'), tie('value')),
    ),
  }))
  await fc.assert(
    fc.asyncProperty(value, async (sent) => {
      expect(readProps(await renderWith({ value: sent }))).toEqual({ value: sent })
    }),
    propertyRuns(100),
  )
})
