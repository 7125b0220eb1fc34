/** Whatever the validator accepts is put in a page, which a real HTML parser then reads. */
import fc from 'fast-check'
import { parse, serializeOuter } from 'parse5'
import { createElement } from 'react'
import { expect, test } from 'vitest'
import { isStandinError } from '../../lib/common/errors.js'
import { HEAD, HOST_ACTION, ISLAND, LINK, LIST, ORIGINAL } from '../../lib/protocol/tree.js'
import { FLOW_TAGS, MATH_TAGS, SVG_TAGS, VOID_TAGS } from '../../lib/render/tags.js'
import { silenceReact } from '../guest/real-react.js'
import { propertyRuns } from '../support/property.js'
import { htmlOf, LIVE_PARTS } from '../support/render.js'
import { check, h } from './wire.js'

silenceReact()

const words = (list) => fc.constantFrom(...list.split(/\s+/))

const tag = fc.oneof(
  {
    weight: 6,
    arbitrary: words('div span p a b button form h1 h2 ul li dl dd dt table svg math select pre noscript ruby'),
  },
  {
    weight: 2,
    arbitrary: words('tbody tr td caption colgroup col option optgroup rt foreignObject title mi textarea'),
  },
  fc.constantFrom(...FLOW_TAGS, ...SVG_TAGS, ...MATH_TAGS),
  words('script style iframe object embed base meta link template xmp plaintext body nobr SCRIPT image standin-island'),
  words('iframe iframe script x-widget x-widget annotation-xml'),
)

const text = fc.constantFrom(
  ...[
    'a',
    ' ',
    '\n',
    '\0',
    '\ud800',
    '{}',
    '"><script>run()</script>',
    '</noscript></textarea></title></style><img src=a onerror=run()>',
  ],
  ...[
    'javascript:run()',
    '\u0001 jAva\tscript:run()',
    'data:text/html,a',
    'href',
    'https://video.example/a',
    'https://other.example/a',
    'allow-top-navigation allow-scripts',
    'module',
    'application/ld+json',
    '<!--',
    '"</script><!--<script>"',
  ],
)

const attribute = fc.oneof(
  {
    weight: 4,
    arbitrary: words('title className href src action formAction xlinkHref xlink:href type value itemProp data-a'),
  },
  words('onclick ONLOAD srcDoc HREF attributeName to is httpEquiv data-a"onclick=run()'),
  words('SRC sandbox SANDBOX allow async name rel outerHTML data-standin-script data-nscript'),
)

const markup = fc
  .array(
    fc.oneof(
      text,
      tag.map((name) => `</${name}>`),
      { weight: 3, arbitrary: tag.map((name) => `<${name}>`) },
      fc.tuple(tag, attribute, text).map(([name, key, value]) => `<${name} ${key}='${value}'>`),
    ),
    { maxLength: 6 },
  )
  .map((parts) => parts.join(''))

const props = fc.oneof({ weight: 3, arbitrary: fc.constant({}) }, fc.dictionary(attribute, text, { maxKeys: 2 }))

const at = { line: 1, column: 1 }

/** Each template wraps its second hole in two elements, and has its first hole in an attribute. */
const templates = fc.array(
  fc.tuple(tag, tag, attribute).map(([outer, inner, prop]) => {
    const child = { tag: inner, props: { [prop]: { hole: 1, at } }, children: [{ hole: 2, at }], at }
    return { tag: outer, props: {}, children: [child], at }
  }),
  { minLength: 2, maxLength: 2 },
)

const { node } = fc.letrec((tie) => ({
  node: fc.oneof(
    { maxDepth: 5, depthSize: 'large' },
    fc.oneof(text, fc.constantFrom(null, [ORIGINAL], [HOST_ACTION, 'signIn'])),
    { weight: 8, arbitrary: fc.tuple(tag, props, tie('node')) },
    { weight: 2, arbitrary: fc.tuple(fc.constant(LIST), tie('node'), tie('node')) },
    tie('node').map((child) => h('table', {}, h('tbody', {}, h('tr', {}, h('td', {}, child))))),
    fc.tuple(fc.nat(1), text, tie('node')),
    fc.tuple(tag, markup).map(([name, html]) => h(name, { dangerouslySetInnerHTML: html })),
    tie('node').map((child) => [HEAD, child]),
    fc
      .tuple(props, tie('node'))
      .map(([more, child]) => h('iframe', { src: 'https://video.example/a', ...more }, child)),
    fc.tuple(props, text).map(([more, code]) => h('script', more, code)),
    tie('node').map((child) => [LINK, { href: '/' }, child]),
    tie('node').map((child) => [ISLAND, 'Widget', {}, child, 'p00000000-']),
  ),
}))

const SURROUNDINGS = [[], [], ['p'], ['form'], ['a'], ['ul'], ['button'], ['h1'], ['table', 'tbody', 'tr', 'td']]

/** An original that holds all that it may hold in these surroundings. */
function originalFor(within) {
  const isInline = within.includes('p') || within.includes('h1')
  const tags = ['a', 'button', ...(isInline ? [] : ['div', 'h2', 'form']), ...(within.includes('ul') ? ['li'] : [])]
  return tags.filter((name) => !within.includes(name))
}

function accepted(tree, options) {
  try {
    return check(tree, options)
  } catch (error) {
    if (isStandinError(error)) return undefined
    throw error
  }
}

function* elementsOf(parent) {
  for (const child of parent.childNodes ?? []) {
    if (child.tagName) yield child
    yield* elementsOf(child)
  }
}

/** With `browser` a script is there as an inert element. Without it, nothing is there that the page would run. */
function expectNoScript({ tagName, attrs, childNodes }, hasBrowser) {
  const given = Object.fromEntries(attrs.map(({ name, value }) => [name, value]))
  expect(tagName).not.toMatch(/^(object|embed|base|template)$/)
  // The text of a <style> goes into a sheet of its own, which has its own property test.
  if (tagName === 'style') expect([attrs, childNodes]).toEqual([[], []])
  const isInert = hasBrowser && tagName === 'script' && given.type === 'text/plain'
  expect('data-standin-script' in given).toBe(isInert)
  if (tagName === 'script' && !isInert) expect(given.type).toBe('application/ld+json')
  if (tagName === 'iframe') {
    expect(new URL(given.src).host).toBe('video.example')
    expect(given.sandbox).not.toMatch(/top-navigation/)
  }
  for (const { name, value } of attrs) {
    expect(name).not.toMatch(/^(on|srcdoc|http-equiv)/)
    if (/^(href|src|action|formaction)$/.test(name))
      expect(new URL(value, 'https://shop.example').protocol).toBe('https:')
    if (name === 'attributeName') expect(value).not.toBe('href')
  }
}

/** The elements and texts that React will look for when it hydrates. */
function reactSpine(nodes, original) {
  return nodes.flatMap((item) => {
    if (typeof item === 'string') return item
    if (item.kind === 'original') return original.map((name) => ({ tag: name, children: [] }))
    const name = { link: 'a', island: 'standin-island' }[item.kind] ?? item.tag
    return { tag: name, children: item.children && reactSpine(item.children, original) }
  })
}

function parsedSpine(parent, expected) {
  return parent.childNodes.map((child, index) => {
    if (!child.tagName) return child.value
    const children = expected[index]?.children
    return { tag: child.tagName, children: children && parsedSpine(child, children) }
  })
}

/** A parser may add a `<tbody>` or a `<colgroup>`, which moves nothing. */
const countsAsTag = (text) => !/tbody|colgroup/.test(text)

/** In our HTML, every `<` that is not markup is escaped. */
const writtenTags = (html) => html.match(/<\/?[a-z][\w-]*/gi).filter(countsAsTag)

function parsedTags({ tagName, childNodes }) {
  if (!tagName) return []
  const tags = VOID_TAGS.has(tagName)
    ? [`<${tagName}`]
    : [`<${tagName}`, ...childNodes.flatMap(parsedTags), `</${tagName}`]
  return tags.filter(countsAsTag)
}

test('no accepted tree yields script, markup outside its place, or a spine that would not hydrate', () => {
  let acceptedTrees = 0
  const seen = new Set()
  const property = fc.property(
    node,
    templates,
    fc.constantFrom(...SURROUNDINGS),
    fc.boolean(),
    (tree, templates, within, scripts) => {
      const rules = { within, actions: ['signIn'], islands: ['Widget'], frames: ['video.example'], scripts }
      const rendered = accepted(tree, { templates, rules })
      if (!rendered) return
      acceptedTrees++
      const original = originalFor(within)
      const Original = () => original.map((name) => createElement(name, { key: name }))
      const html = htmlOf(rendered.nodes, { ...LIVE_PARTS, Original })
      const open = within.map((name) => `<${name}>`).join('')
      const close = within
        .map((name) => `</${name}>`)
        .reverse()
        .join('')
      const around = (content) =>
        `<body><ul><li><div>${open}<x-place>${content}</x-place><i>after</i>${close}</div></li></ul></body>`

      for (const scriptingEnabled of [true, false]) {
        const elements = [...elementsOf(parse(`<!doctype html>${around(html)}`, { scriptingEnabled }))]
        const [body, place] = ['body', 'x-place'].map((name) => elements.find(({ tagName }) => tagName === name))
        for (const element of elements) {
          expectNoScript(element, scripts)
          seen.add(element.tagName)
        }
        const spine = reactSpine(rendered.nodes, original)
        expect(parsedSpine(place, spine)).toEqual(spine)
        if (!scriptingEnabled) expect(parsedTags(body)).toEqual(writtenTags(around(html)))
        place.childNodes = []
        expect(serializeOuter(body)).toBe(around(''))
      }
    },
  )
  const runs = propertyRuns(4000)

  fc.assert(property, runs)

  expect(acceptedTrees).toBeGreaterThan(runs.numRuns / 10)
  expect([...seen]).toEqual(expect.arrayContaining(['iframe', 'script', 'x-widget']))
})

test('any JSON is accepted or refused, and never breaks the validator', () => {
  const { junk } = fc.letrec((tie) => ({
    junk: fc.oneof(
      { maxDepth: 4 },
      fc.jsonValue({ maxDepth: 1 }),
      tie('array'),
      fc.dictionary(
        words('style value children href dangerouslySetInnerHTML object number function __proto__ toString'),
        tie('junk'),
      ),
    ),
    array: fc
      .tuple(
        fc.oneof(fc.integer({ min: -10, max: 2 }), tag),
        fc.array(fc.oneof(tie('junk'), words('Widget suspense')), { maxLength: 4 }),
      )
      .map(([kind, rest]) => [kind, ...rest]),
  }))
  const property = fc.property(junk, templates, (tree, templates) => {
    const rendered = accepted(tree, { templates, rules: { islands: ['Widget'], scripts: true } })
    if (rendered) expect(htmlOf(rendered.nodes)).toBeTypeOf('string')
  })

  fc.assert(property, propertyRuns(1500))
})
