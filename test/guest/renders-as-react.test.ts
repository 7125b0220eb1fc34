/** What the random trees of the property test do not reach. */
import { expect, test } from 'vitest'
import { page, useRenderer } from '../support/render.js'
import { expectAsReact, silenceReact } from './real-react.js'

const renderer = useRenderer()
silenceReact()

test.each([
  [
    'the hooks that have nothing to do on a server',
    '<Hooks />',
    `import { useFormStatus } from 'react-dom'
    function Hooks() {
      React.useEffect(() => { throw new Error('effect') })
      React.useLayoutEffect(() => { throw new Error('effect') })
      return JSON.stringify([
        React.useSyncExternalStore(() => () => {}, () => 'browser', () => 'server'),
        React.useDeferredValue('late', 'early'), React.useTransition()[0], React.useOptimistic('now')[0],
        React.useActionState(() => {}, 'initial')[0], useFormStatus().pending, React.useCallback(() => 1, [])(),
      ])
    }`,
  ],
  [
    'derived state, an ES5 class and an error boundary',
    '<Guard><Derived step={2} /><Old name="old" /></Guard>',
    `class Guard extends React.Component { static getDerivedStateFromError() { return {} } render() { return this.props.children } }
    class Derived extends React.PureComponent {
      state = { own: 1 }
      static getDerivedStateFromProps({ step }) { return { step } }
      render() { return JSON.stringify(this.state) }
    }
    function Old(props) { React.Component.call(this, props) }
    Old.prototype = Object.create(React.Component.prototype)
    Old.prototype.render = function () { return this.props.name }`,
  ],
  [
    'a component that throws a promise',
    '<React.Suspense fallback="wait"><Reader /></React.Suspense>',
    `let value
    function Reader() { if (!value) throw Promise.resolve().then(() => { value = 'read' }); return value }`,
  ],
  [
    'async siblings that finish out of order, each under its own provider',
    '<ul>{[9, 0, 4].map((turns) => <Turns.Provider key={turns} value={turns}><Slow turns={turns} /></Turns.Provider>)}</ul>',
    `const Turns = React.createContext()
    const Item = () => <li id={React.useId()}>{React.useContext(Turns)}</li>
    async function Slow({ turns }) { while (turns--) await null; return <Item /> }`,
  ],
  [
    'ids deeper than one machine word',
    '<Deep levels={30} />',
    'const Deep = ({ levels }) => <div id={React.useId()}>a{levels > 0 && <Deep levels={levels - 1} />}b{"c"}</div>',
  ],
  [
    'an element that is spread, mutated or given a ref',
    '<div>{change(<b className="a">{1}</b>)}{React.cloneElement(<i key="k">x</i>, { ref: null, title: "t" }, "y", "z")}</div>',
    'const change = (element) => ({ ...element, props: { ...element.props, className: "b" } })',
  ],
  [
    'the order in which JSX evaluates its expressions',
    '<p key={next()} title={next()}>{next()}<b key={next()}>{next()}</b><i lang={(next(), next())} /></p>',
    'let count = 0; const next = () => count++',
  ],
  [
    'JSX in props, after a keyword and with types',
    '<Show first=<b>1</b> second={<i>{2 as number}</i>} third={function () { return<u>3</u> }()} />',
    'const Show = (props: object) => Object.values(props)',
  ],
  [
    'a hidden Activity and a Profiler',
    '<React.Profiler id="p"><React.Activity mode="hidden">no</React.Activity>yes</React.Profiler>',
    '',
  ],
  [
    'a date, a URL and a symbol as values',
    '<a href={new URL("https://a.example/b")} title={Symbol()} data-at={+new Date(0)} />',
    '',
  ],
  [
    'a textarea and a pre that start with a line break',
    '<><textarea defaultValue={"\\na"} /><pre>{"\\nb"}</pre></>',
    '',
  ],
  [
    'a select at the top',
    '<select defaultValue={2}><option value={1}>a</option><option value={2}>b</option></select>',
    '',
  ],
  [
    'MathML, an animation and microdata',
    `<div itemScope><meta itemProp="a" content="b" /><math><mi>x</mi></math>
    <svg><use xlinkHref="#a" /><animate attributeName="opacity" to="0" /><foreignObject><p>a</p></foreignObject></svg></div>`,
    '',
  ],
])('%s', async (_name, jsx, top) => {
  expect(await expectAsReact(renderer, page(jsx, top))).not.toBe('')
})

test.each([
  [
    'an undefined component',
    '<div><Missing /></div>',
    'const Missing = undefined',
    'react-unsupported',
    /type of an element is undefined/,
  ],
  ['an object as a child', '<p>{{ name: 1 }}</p>', '', 'output-invalid', /keys \{name\}/],
  [
    'a function as a form action',
    '<form action={() => {}} />',
    '',
    'react-unsupported',
    /action of <form> is a function/,
  ],
  ['an SVG title in parts', '<svg><title>a {1}</title></svg>', '', 'react-unsupported', /must be one string/],
  ['a string as a style', '<p style="color: red" />', '', 'output-invalid', /must be an object/],
  ['children in a void element', '<p><br>a</br></p>', '', 'output-invalid', /<br> cannot have children/],
  [
    'a portal',
    '<Portal />',
    "import { createPortal } from 'react-dom'; const Portal = () => createPortal('a')",
    'plugin-threw',
    /portal/,
  ],
  [
    'endless updates',
    '<Loop />',
    'function Loop() { React.useState(0)[1](1); return null }',
    'plugin-threw',
    /every render/,
  ],
  [
    'a hook after an await',
    '<Late />',
    'async function Late() { await null; React.useState() }',
    'plugin-threw',
    /after an await/,
  ],
  [
    'an error under Suspense, whose fallback would stay for ever',
    '<React.Suspense fallback="wait"><Broken /></React.Suspense>',
    'async function Broken() { throw new Error("broken") }',
    'plugin-threw',
    /broken/,
  ],
])('%s is refused with a reason', async (_name, jsx, top, code, reason) => {
  for (const hoist of [true, false]) {
    expect(await renderer.refusalOf(page(jsx, top), { hoist })).toMatchObject({
      code,
      message: expect.stringMatching(reason),
    })
  }
})

test('a refusal has the line and column of the element, or of the expression that gave it', async () => {
  const placeOf = async (jsx) => (await renderer.refusalOf(page(jsx))).diagnostics[0]

  expect(await placeOf('<p>\n  <b>\n    <div /></b></p>')).toMatchObject({ line: 7, column: 5 })
  expect(await placeOf('<p><b>\n<a href={"javascript:" + 1} /></b></p>')).toMatchObject({ line: 6, column: 10 })
  expect(await placeOf('<div>\n <script src="/a.js" /></div>')).toMatchObject({ line: 6, column: 2 })
})

test('an error inside hoisted JSX has the line of its expression', async () => {
  const source = page('<ul\n key={1}>\n<li\n key={data.b.c}\n>{data.a}</li>\n</ul>')

  expect((await renderer.refusalOf(source)).diagnostics[0]).toMatchObject({ line: 8 })
})

test('a tree of components can be as deep as the limit allows', async () => {
  const top = 'const Deep = ({ levels }) => <div>a{levels > 1 && <Deep levels={levels - 1} />}</div>'

  for (const hoist of [true, false]) {
    expect(await renderer.html(page('<Deep levels={256} />', top), { hoist })).toContain('<div>a'.repeat(256))
    expect(await renderer.refusalOf(page('<Deep levels={257} />', top), { hoist })).toMatchObject({
      limit: 'outputDepth',
    })
  }
})

test('a resource hint is ignored with a warning', async () => {
  const { warnings } = await renderer.render(page('<p>{preload("/a.css")}</p>', "import { preload } from 'react-dom'"))

  expect(warnings[0].message).toMatch(/preload\(\) was ignored/)
})
