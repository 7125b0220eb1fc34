import { expect, test } from 'vitest'
import { htmlOf, page, useRenderer } from '../support/render.js'

const { render } = useRenderer()

test('a registry gives its rules through useServerInsertedHTML, after everything below it has rendered', async () => {
  const top = `import { useServerInsertedHTML } from 'next/navigation'
  const rules = []
  const Registry = ({ children }) => (useServerInsertedHTML(() => <style data-emotion="a">{rules.join('')}</style>), children)
  const Late = async () => (await null, rules.push('b{color:teal}'), <b>Late</b>)`
  const { nodes, style } = await render(page('<Registry><Late /></Registry>', top))
  expect(htmlOf(nodes)).toBe('<b>Late</b>')
  expect(style?.css).toContain('color:teal')
})
