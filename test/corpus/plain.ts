/** A page on plain React: bundled, and rendered in the browser with no host and no Standin. */
import { execFile } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { promisify } from 'node:util'
import { build } from 'esbuild'

export const CORPUS = resolve('test/corpus')

/** The page covers the window on both sides, so that the host's layout moves no box. */
export const framed = (element: string) =>
  `<div id="corpus" style={{ position: 'fixed', inset: 0, overflow: 'auto', background: 'white' }}>${element}</div>`

/** Tailwind's own command, with its own scanner, builds the stylesheets that ask for it. */
const tailwindCommand = {
  name: 'tailwind',
  setup({ onLoad }) {
    onLoad({ filter: /pages[\\/].*\.css$/ }, async ({ path }) => {
      if (!readFileSync(path, 'utf8').includes('tailwindcss')) return undefined
      const command = [`${CORPUS}/node_modules/@tailwindcss/cli/dist/index.mjs`, '--input', path]
      const { stdout } = await promisify(execFile)(process.execPath, command, { cwd: `${CORPUS}/pages` })
      return { contents: stdout, loader: 'css' }
    })
  },
}

/** The files of the page, by their paths on a site. */
export async function plainSite(file: string) {
  const contents = `import { createRoot } from 'react-dom/client'
import Page from ${JSON.stringify(file)}
createRoot(document.getElementById('root')).render(${framed('<Page />')})`
  const { outputFiles } = await build({
    stdin: { contents, loader: 'jsx', resolveDir: CORPUS },
    outfile: 'page.js',
    bundle: true,
    write: false,
    format: 'esm',
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"production"' },
    loader: { '.svg': 'dataurl', '.png': 'dataurl', '.woff2': 'dataurl' },
    logLevel: 'silent',
    plugins: [tailwindCommand],
  })
  const output = (extension: string) => outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? ''
  const html = `<!doctype html><html lang="en"><meta charset="utf-8"><link rel="stylesheet" href="/page.css">
<body><div id="root"></div><script type="module" src="/page.js"></script>`
  return {
    '/': { contentType: 'text/html', body: html },
    '/page.js': { contentType: 'text/javascript', body: output('.js') },
    '/page.css': { contentType: 'text/css', body: output('.css') },
  }
}
