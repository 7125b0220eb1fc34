/**
 * On a server, styled-components and styled-jsx render no `<style>`: they expect the application to collect their rules.
 * This adds code to each that hands the rules to the guest, so that a page is styled before, and without, any script.
 */
import { readFile } from 'node:fs/promises'
import type { Plugin } from 'esbuild'
import { COLLECTED_CSS } from '../../protocol/styles.js'

const handOver = (css: string): string => `;(globalThis.${COLLECTED_CSS} ??= []).push(() => ${css})`

const ADDITIONS: [file: RegExp, code: string][] = [
  [
    // This is its server build. Without `server`, the sheet would leave global styles to an effect.
    /[\\/]styled-components[\\/]dist[\\/]styled-components\.esm\.js$/,
    `import { __PRIVATE__ as $private } from './styled-components.esm.js'
const $sheet = $private.mainSheet ?? $private.masterSheet
$sheet.server = true
${handOver(String.raw`String($sheet).replace(/^data-styled\.g.*$/gm, '')`)}`,
  ],
  [
    // One build serves both sides, and it has a registry of its own only in a browser.
    /[\\/]styled-jsx[\\/]dist[\\/]index[\\/]index\.js$/,
    `if (typeof window === 'undefined') {
  var defaultRegistry = exports.createStyleRegistry()
  ${handOver("defaultRegistry.cssRules().map(([, css]) => css).join('')")}
}`,
  ],
]

export const collectCss: Plugin = {
  name: 'collect-css',
  setup({ onLoad }) {
    for (const [filter, code] of ADDITIONS) {
      onLoad({ filter }, async ({ path }) => ({ contents: `${await readFile(path, 'utf8')}\n${code}\n` }))
    }
  },
}
