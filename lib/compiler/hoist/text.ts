/** JSX text as esbuild reads it. Undefined stands for text that is left to esbuild, with the element around it. */

const ENTITIES = new Map(
  Object.entries({
    amp: '&',
    lt: '<',
    gt: '>',
    quot: '"',
    apos: "'",
    nbsp: '\u00a0',
    copy: '©',
    middot: '·',
    times: '×',
    ndash: '–',
    mdash: '—',
    hellip: '…',
    lsquo: '‘',
    rsquo: '’',
    ldquo: '“',
    rdquo: '”',
    larr: '←',
    rarr: '→',
  }),
)

const ENTITY = /&([#\w+-]+);/g
const LINE_BREAK = /[\r\n\u2028\u2029]/
const UNUSUAL_SPACE = /[^\S \t\r\n]/

function decode(text: string): string | undefined {
  let known = true
  const decoded = text.replace(ENTITY, (entity, name: string) => {
    known &&= ENTITIES.has(name)
    return ENTITIES.get(name) ?? entity
  })
  return known ? decoded : undefined
}

export function attributeText(raw: string): string | undefined {
  return raw.includes('\r') ? undefined : decode(raw)
}

/** Lines lose the space around their breaks, and are joined by one space. */
export function childText(raw: string): string | undefined {
  if (!LINE_BREAK.test(raw)) return decode(raw)
  if (UNUSUAL_SPACE.test(raw)) return undefined
  const lines = raw.split(LINE_BREAK).map((line, index, all) => {
    const start = index === 0 ? line : line.trimStart()
    return index === all.length - 1 ? start : start.trimEnd()
  })
  return decode(lines.filter(Boolean).join(' '))
}
