import type MagicString from 'magic-string'
import type { Program } from 'oxc-parser'
import type { Json } from '../../common/json.js'

/** Rewrites the static JSX of `source`, in `edits`, into calls of the templates that it returns. */
export function hoist(_source: string, _program: Program, _edits: MagicString): Json[] {
  return []
}
