/**
 * Brings CSS as people and libraries write it into the plain form that `readItems` takes. A native parser could crash
 * on what a render gives it, and a browser has none. Containment does not rest on this step.
 */
import { eachItem, type Item, readItems } from './tokens.js'

export const COMMENT = String.raw`/\*[^]*?(?:\*/|$)`
export const STRING = String.raw`"(?:[^"\\\n]+|\\[^])*"?|'(?:[^'\\\n]+|\\[^])*'?`
export const BARE_URL = String.raw`url\((?!\s*["'])[^)]*`

const ESCAPE = String.raw`\\(?:[0-9a-f]{1,6}[ \t\n]?|[^\n])`
const PIECE = new RegExp(String.raw`${COMMENT}|<!--|${STRING}|${BARE_URL}|${ESCAPE}|[ \t\n]+|[\w-]+|[^]`, 'gi')
/**
 * styled-jsx's `:global(…)`, which reaches beyond one component. It is unwrapped, since all of a plugin's components
 * share one scope.
 */
const GLOBAL = /:global\(((?:[^()]|\([^()]*\))*)\)/g
const WORDY = /^[\w\u0080-\uffff\\-]/
const NEEDS_NO_SPACE_AFTER = /^[{};,([]?$/
const NEEDS_NO_SPACE_BEFORE = /^[{};,)\]!]$/

function doubleQuoted(content: string): string {
  return `"${content.replace(/\\.|"/gs, (found) => (found === '"' ? '\\"' : found === '\\\n' ? '' : found))}"`
}

function plainForm(piece: string): string {
  if (/^url\(/i.test(piece)) return `url(${doubleQuoted(piece.slice(4).trim())}`
  const isClosedString = piece.length > 1 && /^["']/.test(piece) && piece.endsWith(piece[0] as string)
  return isClosedString ? doubleQuoted(piece.slice(1, -1)) : piece
}

/** The CSS without comments and needless white space, and with every string and URL in double quotes. */
function tidy(css: string): string {
  const pieces: string[] = []
  let gap: 'none' | 'comment' | 'space' = 'none'
  for (const [piece] of css
    .replace(/\r\n?|\f/g, '\n')
    .replaceAll('\0', '\ufffd')
    .matchAll(PIECE)) {
    if (/^[ \t\n]|^<!--/.test(piece)) gap = 'space'
    else if (piece.startsWith('/*')) gap = gap === 'space' ? gap : 'comment'
    else {
      const last = pieces.at(-1) ?? ''
      const separates = gap === 'space' || (gap === 'comment' && WORDY.test(last) && WORDY.test(piece))
      if (separates && !NEEDS_NO_SPACE_AFTER.test(last) && !NEEDS_NO_SPACE_BEFORE.test(piece)) pieces.push(' ')
      pieces.push(plainForm(piece))
      gap = 'none'
    }
  }
  return pieces.join('')
}

/** Throws a `CssError` for brackets or quotes that do not pair up. */
export function readAnyCss(css: string): Item[] {
  const items = readItems(tidy(css).replace(GLOBAL, '$1'))
  for (const [{ tokens, block }] of eachItem(items)) {
    if (block) continue
    if (tokens[1] === ' ' && tokens[2] === ':') tokens.splice(1, 1)
    if (tokens[1] === ':' && tokens[2] === ' ') tokens.splice(2, 1)
  }
  return items
}
