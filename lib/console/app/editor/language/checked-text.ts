import type TypeScript from 'typescript-js'

/** The text that TypeScript is given in place of what was written, with functions that map offsets between the two. */
export interface CheckedText {
  text: string
  toChecked(written: number): number
  toWritten(checked: number): number
  /** Whether the name stands only in the checked text, and was not written by the author. */
  isAdded(name: string): boolean
}

const DEFINE = '$definePlugin'
const OPENING = `${DEFINE}(`

/** A plugin may export its definition as a plain object. Wrapped in `definePlugin`, that gets the site's types too. */
export function checkedText(ts: typeof TypeScript, filename: string, written: string): CheckedText {
  const parsed = ts.createSourceFile(filename, written, ts.ScriptTarget.Latest)
  const exported = parsed.statements.find(ts.isExportAssignment)?.expression
  const isAdded = (name: string): boolean => name === DEFINE
  if (!exported || !ts.isObjectLiteralExpression(exported)) {
    return { text: written, toChecked: (at) => at, toWritten: (at) => at, isAdded }
  }
  const start = exported.getStart(parsed)
  const { end } = exported
  const wrapped = `${written.slice(0, start)}${OPENING}${written.slice(start, end)})${written.slice(end)}`
  return {
    text: `${wrapped}\nimport { definePlugin as ${DEFINE} } from 'standin/plugin'`,
    toChecked: (at) => at + (at >= start ? OPENING.length : 0) + (at > end ? 1 : 0),
    toWritten(at) {
      if (at <= start) return at
      const inside = Math.max(start, at - OPENING.length)
      return Math.min(inside > end ? inside - 1 : inside, written.length)
    },
    isAdded,
  }
}
