import { readFile } from 'node:fs/promises'
import type { Plugin } from 'esbuild'
import { COLLECTED_CSS } from '../../protocol/styles.js'

/** Without `server`, the sheet would leave global styles to an effect. The rules on `data-styled` are its own notes. */
const COLLECT = `
import { __PRIVATE__ as $private } from './styled-components.esm.js'
const $sheet = $private.mainSheet ?? $private.masterSheet
$sheet.server = true
;(globalThis.${COLLECTED_CSS} ??= []).push(() => String($sheet).replace(/^data-styled\\.g.*$/gm, ''))
`

/**
 * On a server, styled-components renders no `<style>`: it expects the application to collect its rules. This makes its
 * server build hand them to the guest, so that a page is styled before, and without, any script.
 */
export const collectStyledComponents: Plugin = {
  name: 'styled-components',
  setup({ onLoad }) {
    onLoad({ filter: /[\\/]styled-components[\\/]dist[\\/]styled-components\.esm\.js$/ }, async ({ path }) => ({
      contents: (await readFile(path, 'utf8')) + COLLECT,
    }))
  },
}
