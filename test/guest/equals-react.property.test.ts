import { transform } from 'esbuild'
import fc from 'fast-check'
import { test } from 'vitest'
import { propertyRuns } from '../support/property.js'
import { page, useRenderer } from '../support/render.js'
import { anyJsx, COMPONENTS, WAITING_COMPONENTS } from './any-jsx.js'
import { expectAsReact, expectIslandAsReact, silenceReact } from './real-react.js'

const renderer = useRenderer()
silenceReact()

test('any tree gives the HTML of react-dom/server, with hoisting on and off', async () => {
  const property = fc.asyncProperty(anyJsx({ waits: true }), async (jsx) => {
    await expectAsReact(renderer, page(jsx, COMPONENTS + WAITING_COMPONENTS))
  })
  await fc.assert(property, propertyRuns(60))
})

test('so does any tree that was compiled to calls of jsx() before it was uploaded', async () => {
  const property = fc.asyncProperty(anyJsx({ waits: false }), fc.boolean(), async (jsx, minify) => {
    const { code } = await transform(page(jsx, COMPONENTS), { loader: 'tsx', jsx: 'automatic', minifySyntax: minify })
    await expectAsReact(renderer, code)
  })
  await fc.assert(property, propertyRuns(25))
})

test('any island gives the markup, text separators and ids that React hydrates', async () => {
  const property = fc.asyncProperty(anyJsx({ waits: false }), async (jsx) => {
    const widget = `export const Widget = island(() => ${jsx})`
    await expectIslandAsReact(renderer, page('<Widget />', COMPONENTS + widget))
  })
  await fc.assert(property, propertyRuns(30))
})
