/** Random JSX, as source text, that is valid HTML and uses every kind of component. */
import fc from 'fast-check'

export const COMPONENTS = `
const { Children, cloneElement, isValidElement, Fragment, Suspense, Activity, StrictMode } = React
const Theme = React.createContext('plain')
const same = (value) => value
const Pass = ({ children }) => children
const Twice = ({ children }) => <div>{children}<hr />{children}</div>
const Forward = React.forwardRef((props, ref) => <div ref={ref} data-ref={String(ref)} {...props} />)
const Card = ({ tone = 'plain', ...props }) => <div key="k" title={tone} style={{ top: 1 }} {...props} />
const Retitled = ({ children }) => <Card title="given" lang="en">{children}</Card>
const Boxed = ({ children, ...rest }) => <section title="box" {...rest}>[<Card />{children}</section>
const Reboxed = ({ children }) => <Boxed title={undefined} children={children} />
const Peek = ({ children }) => { const card = Card({ children }); return [Object.keys(card.props).join(), card.key, card] }
const Memo = React.memo(({ children }) => <>[{children}]</>)
const Themed = ({ children }) => <div title={React.useContext(Theme)}>{React.use(Theme)}{children}</div>
const Dark = ({ children }) => <Theme value={React.useContext(Theme) + ' dark'}>{children}</Theme>
const Consume = ({ children }) => <Theme.Consumer>{(theme) => [theme, children]}</Theme.Consumer>
const WithId = ({ children }) => <div id={React.useId()} title={React.useId()}>{children}</div>
const BareId = ({ children }) => { React.useId(); return children }
const Id = () => React.useId()
function Settles({ children }) {
  const [count, setCount] = React.useState(() => 0)
  const [sum, add] = React.useReducer((total, step) => total + step, 1, (start) => start * 10)
  const renders = React.useRef(0)
  const first = React.useMemo(() => count, [])
  renders.current++
  if (count < 2) { setCount((last) => last + 1); add(count + 1) }
  return <div data-state={[count, sum, first, renders.current]}>{children}</div>
}
class Classy extends React.Component {
  static contextType = Theme
  static defaultProps = { label: 'label' }
  state = { step: 1 }
  UNSAFE_componentWillMount() { this.setState(({ step }) => ({ step: step + 1 })) }
  render() { return <div>{this.context}{this.props.label}{this.state.step}{this.props.children}</div> }
}
const Clone = ({ children }) => Children.map(children, (child, index) =>
  isValidElement(child) && child.type === 'div'
    ? cloneElement(child, { className: (child.props.className ?? '') + ' cloned', 'data-index': index })
    : child)
const Keys = ({ children }) => Children.toArray(children).map((child) => <div title={child.key}>{child}</div>)
const Regroup = ({ children }) => <Keys>{Children.map(children, (child) => [child, <br key="a/b:c" />])}</Keys>
const shape = (node) => Array.isArray(node) ? node.map(shape)
  : isValidElement(node) ? [typeof node.type === 'string' && node.type, node.key, Object.keys(node.props), shape(node.props.children)]
  : typeof node
const Inspect = ({ children }) => <div title={JSON.stringify(shape(children))}>{Children.count(children)}{children}</div>
const Unwrap = ({ children }) => Children.map(children, (child) => child?.type === 'section' ? child.props.children : child)
`

export const WAITING_COMPONENTS = `
const Async = async ({ children }) => { await null; return <div>{children}<Themed /></div> }
const Use = ({ children }) => <div id={React.useId()}>{React.use(Promise.resolve('used'))}{children}</div>
const Lazy = React.lazy(async () => ({ default: WithId }))
const Promised = ({ children }) => [Promise.resolve(children), <Id />]
`

const WRAPPERS = `Pass Twice Forward Memo Themed Dark Consume WithId BareId Settles Classy Clone Keys Regroup Inspect
  Card Retitled Boxed Reboxed Peek Unwrap Fragment Suspense Activity StrictMode`.split(/\s+/)
const WAITING_WRAPPERS = ['Async', 'Use', 'Lazy', 'Promised']

const string = fc.string({ unit: fc.constantFrom(...'ab <>&"\'\n\\é😀{}'), maxLength: 6 }).map(JSON.stringify)
const scalar = fc.oneof(string, fc.constantFrom(...'0 1 -2.5 1e21 NaN Infinity true false null undefined'.split(' ')))
/** A literal becomes part of a template, and any other expression a hole. */
const braced = (value) => fc.tuple(value, fc.boolean()).map(([code, hole]) => (hole ? `{same(${code})}` : `{${code}}`))

const text = fc
  .array(
    fc.constantFrom(
      'word',
      ' ',
      '  ',
      '\n',
      '\r\n',
      '\t',
      '\u00a0',
      '&amp;',
      '&nbsp;',
      '&euro;',
      '&#65;',
      '&',
      '"',
      '\\n',
    ),
  )
  .map((parts) => parts.join(''))

const style = fc
  .dictionary(fc.constantFrom('width', 'opacity', 'msFlex', 'WebkitLineClamp', 'backgroundColor', '--myGap'), scalar)
  .map((values) => `{ ${Object.entries(values).map(([name, value]) => `"${name}": ${value}`)} }`)

function attributes(names) {
  const value = fc.oneof(
    braced(fc.oneof(scalar, fc.constantFrom('[1, 2]', '{ toString: () => "text" }'))).map((code) => `=${code}`),
    fc.constantFrom('', '=""', '="a &amp; b"', "='a\n  b'", '="&euro;\\n"'),
  )
  const attribute = fc.oneof(
    { weight: 6, arbitrary: fc.tuple(fc.constantFrom(...names.split(' ')), value).map((parts) => parts.join('')) },
    braced(style).map((code) => `style=${code}`),
    fc.constantFrom('key="k"', 'key={same(1)}', '{...{ lang: "en" }}', 'ref={null}'),
  )
  return fc.uniqueArray(attribute, { maxLength: 4, selector: (code) => code.split('=')[0] }).map((all) => all.join(' '))
}

const GLOBAL = 'className title hidden tabIndex draggable data-a aria-label autoFocus'

function element(tags, names, children) {
  const tag = fc.constantFrom(...tags.split(' '))
  if (!children) return fc.tuple(tag, attributes(names)).map(([name, props]) => `<${name} ${props} />`)
  return fc
    .tuple(tag, attributes(names), children)
    .map(([name, props, inner]) => `<${name} ${props}>${inner}</${name}>`)
}

const several = (child) => fc.array(child, { maxLength: 3 }).map((children) => children.join(''))
const choice = fc.constantFrom('"a"', '"b"', '1', 'null', '["a", 1]')

const option = fc
  .tuple(
    fc.constantFrom('', 'value="a"', 'value={1}', 'selected'),
    fc.constantFrom('a', 'b', '{"a"}{""}', '{1}', '<Pass>b</Pass>'),
  )
  .map(([props, label]) => `<option ${props}>${label}</option>`)

const control = fc.oneof(
  element('input', 'name type value defaultValue checked defaultChecked disabled size maxLength formMethod'),
  element('textarea', 'value defaultValue rows readOnly'),
  string.map((value) => `<textarea>{${value}}</textarea>`),
  element('button', 'name value type disabled', text),
  fc
    .tuple(
      fc.constantFrom('value', 'defaultValue'),
      choice,
      several(fc.oneof(option, element('optgroup', 'label', option))),
    )
    .map(([prop, value, options]) => `<select ${prop}={${value}} name="s">${options}</select>`),
)

const svg = element(
  'svg',
  'viewBox width xmlns focusable',
  several(
    fc.oneof(
      element('path circle', 'd strokeWidth fillRule stroke-linecap'),
      element('text g', 'x textAnchor', text),
      string.map((value) => `<title>{${value}}</title>`),
    ),
  ),
)

const inline = fc.oneof(
  text,
  braced(scalar),
  control,
  svg,
  element('img', 'src alt width loading'),
  element('a', 'href download target', text),
  fc.constantFrom('<Id />', '<br />', '{/* comment */}', '{() => 1}', '{7n}'),
)

/** `waits` allows components that wait. */
export function anyJsx({ waits }) {
  const wrappers = fc.constantFrom(...WRAPPERS, ...(waits ? WAITING_WRAPPERS : []))
  const { flow } = fc.letrec((tie) => {
    const children = several(tie('flow'))
    const row = element('tr', GLOBAL, several(element('td th', 'colSpan rowSpan', children)))
    return {
      flow: fc.oneof(
        { maxDepth: 4, depthSize: 'large' },
        inline,
        { weight: 3, arbitrary: element('div section', GLOBAL, children) },
        { weight: 5, arbitrary: fc.tuple(wrappers, children).map(([name, inner]) => `<${name}>${inner}</${name}>`) },
        element('p h2 span', GLOBAL, several(inline)),
        element('table', GLOBAL, element('tbody thead', GLOBAL, several(row))),
        children.map((inner) => `<ol>{[1, 2].map((item) => <li key={item} value={item}>${inner}</li>)}</ol>`),
        children.map((inner) => `{same(true) ? <>${inner}</> : null}`),
        children.map((inner) => `{new Set([<div>${inner}</div>, "last"])}`),
        several(inline).map((inner) => `<div><pre>${inner}</pre></div>`),
        fc.constant('<Link href="/next">next</Link>'),
      ),
    }
  })
  return fc.array(flow, { minLength: 1, maxLength: 4 }).map((children) => `<>${children.join('')}</>`)
}
