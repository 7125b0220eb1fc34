const repeat = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index))
const plugin = (component: string, { top = '', css = '' } = {}): string =>
  `${top}\nexport default { name: 'a', css: ${JSON.stringify(css)}, points: { home: { component: ${component} } } }`

const card = (
  index: number,
): string => `export function Card${index}({ name, cents }: { name: string; cents: number }) {
  return <li className="card-${index}"><h2>{name}</h2><p>Item ${index} costs {(cents / 100).toFixed(2)}</p></li>
}`
const rule = (index: number): string =>
  `.card-${index} > h2:hover { margin: ${index}px auto; color: teal; font-weight: 600 }`
const paragraph = (index: number): string =>
  `<p class="text">Paragraph ${index} has a <a href="/pages/${index}">link</a></p>`

/** `count` is the usual size. A case with `data` measures a render, and one without it an upload. */
interface Case {
  count: number
  source(count: number): string
  data?(count: number): object
}

export const CASES: Record<string, Case> = {
  'plugin file': { count: 500, source: (count) => plugin('() => null', { top: repeat(count, card).join('\n') }) },
  CSS: { count: 700, source: (count) => plugin('() => null', { css: repeat(count, rule).join('\n') }) },
  'rendered tree': {
    count: 800,
    source: () =>
      plugin('({ data }) => <ul>{data?.rows?.map((row) => <li><h2>{row.name}</h2><p>{row.id}</p></li>)}</ul>'),
    data: (count) => ({ rows: repeat(count, (id) => ({ id, name: `Product ${id}` })) }),
  },
  dangerouslySetInnerHTML: {
    count: 1000,
    source: () => plugin('({ data }) => <div dangerouslySetInnerHTML={{ __html: data?.html }} />'),
    data: (count) => ({ html: repeat(count, paragraph).join('') }),
  },
}
