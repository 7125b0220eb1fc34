/** `next/font/google`. Next downloads a font when it builds; here the visitor's browser loads it from Google. */
import type { Plugin } from 'esbuild'
import { readSource } from './sources.js'

const MODULE = 'next/font/google'
const IMPORTED = /import\s*\{([^}]*)\}\s*from\s*["']next\/font\/google["']/g
const WEIGHTS = [100, 200, 300, 400, 500, 600, 700, 800, 900]

interface Font {
  /** As it is exported, like `Open_Sans`. */
  name: string
  /** The custom properties that its calls ask for. */
  variables: string[]
}

/** Next requires the options to be written out, so they can be read from the text. */
function fontsIn(source: string): Font[] {
  const specifiers = [...source.matchAll(IMPORTED)].flatMap(([, list = '']) => [
    ...list.matchAll(/(\w+)(?:\s+as\s+(\w+))?/g),
  ])
  return specifiers.map(([, name = '', local = name]) => {
    const calls = source.matchAll(new RegExp(`\\b${local}\\(\\s*\\{[^}]*?\\bvariable\\s*:\\s*["'\`](--[\\w-]+)`, 'g'))
    return { name, variables: [...calls].map(([, variable = '']) => variable) }
  })
}

const familyOf = ({ name }: Font): string =>
  `"${name.replaceAll('_', ' ')}", ${/Mono|Code/.test(name) ? 'monospace' : 'sans-serif'}`

function sheetOf(font: Font): string {
  // Every weight is named, and a browser fetches only those that the page uses.
  const styles = WEIGHTS.flatMap((weight) => [weight, `${weight}i`]).join(',')
  const url = `https://fonts.googleapis.com/css?family=${font.name.replaceAll('_', '+')}:${styles}&display=swap`
  const variables = font.variables.map((variable) => `${variable}:${familyOf(font)};`).join('')
  return `@import url("${url}");.font_${font.name}{font-family:${familyOf(font)}}.variable_${font.name}{${variables}}`
}

function exportOf(font: Font, index: number): string {
  const result = {
    className: `font_${font.name}`,
    variable: `variable_${font.name}`,
    style: { fontFamily: familyOf(font) },
  }
  return `import "${MODULE}/${index}.css"\nexport const ${font.name} = () => (${JSON.stringify(result)})\n`
}

export const googleFonts: Plugin = {
  name: 'google-fonts',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^next\/font\/google$/ }, async ({ importer }) => {
      const fonts = fontsIn(await readSource(importer))
      return { path: JSON.stringify(fonts), namespace: 'google-fonts' }
    })
    onLoad({ filter: /^/, namespace: 'google-fonts' }, ({ path }) => ({
      contents: JSON.parse(path).map(exportOf).join(''),
    }))
    onResolve({ filter: /^next\/font\/google\//, namespace: 'google-fonts' }, ({ path, importer }) => ({
      path: JSON.stringify(JSON.parse(importer)[Number.parseInt(path.slice(MODULE.length + 1), 10)]),
      namespace: 'google-font-sheet',
    }))
    onLoad({ filter: /^/, namespace: 'google-font-sheet' }, ({ path }) => ({
      contents: sheetOf(JSON.parse(path)),
      loader: 'css',
    }))
  },
}
