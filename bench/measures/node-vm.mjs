import { createRequire } from 'node:module'
import { createContext, Script } from 'node:vm'
import { buildSync } from 'esbuild'
import { startingProducts } from '../../shop/range.ts'
import { figure } from '../figures.mjs'

function millisecondsEach(rounds, times, run) {
  return Array.from({ length: rounds + 2 }, () => {
    const start = performance.now()
    for (let time = 0; time < times; time++) run()
    return (performance.now() - start) / times
  }).slice(2)
}

/** A reference with no isolation at all: the catalog, by React's own renderer, in `node:vm`. */
export function nodeVm({ rounds }) {
  const contents = `
    import { renderToString } from 'react-dom/server.browser'
    import { Catalog } from './bench/plugins/catalog.tsx'
    globalThis.render = (json) => renderToString(<Catalog products={JSON.parse(json)} />)`
  const { outputFiles } = buildSync({
    stdin: { contents, loader: 'tsx', resolveDir: '.' },
    bundle: true,
    write: false,
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"production"' },
    alias: { 'react-dom/server.browser': createRequire(import.meta.url).resolve('react-dom/server.browser') },
  })
  const script = new Script(outputFiles[0].text)
  const products = JSON.stringify(startingProducts(50))
  function fresh() {
    const context = createContext({
      TextEncoder,
      MessageChannel: class {
        port1 = {}
      },
      queueMicrotask,
    })
    script.runInContext(context)
    return context
  }
  const kept = fresh()
  return [
    figure(
      'react-dom/server in one node:vm context, ms a render',
      millisecondsEach(rounds, 500, () => kept.render(products)),
    ),
    figure(
      'the same in a fresh context each time, ms',
      millisecondsEach(rounds, 30, () => fresh().render(products)),
    ),
  ]
}
