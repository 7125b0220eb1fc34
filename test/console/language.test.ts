// Slow: it loads TypeScript.
import ts from 'typescript-js'
import { expect, test } from 'vitest'
import { createLanguage } from '../../lib/console/app/editor/language/service.js'
import { siteDeclarations } from '../../lib/points/declarations.js'
import { describeSite } from '../../lib/points/description.js'
import { pluginTemplate } from '../../lib/points/template.js'
import { pluginTypes, standardTypes } from '../../scripts/editor-types.mjs'
import { sampleConfig } from '../support/sample-config.js'

const site = describeSite(sampleConfig)
const files = standardTypes()
const languageFor = (filename) =>
  createLanguage(ts, { ...files, ...pluginTypes() }, { filename, declarations: siteDeclarations(site) })
const language = languageFor('a.tsx')

const definition = (body) => `{
  name: 'mine',
  settings: { heading: { type: 'string', default: '' } },
  points: { product: { async component({ data, settings, services, tenant }) { ${body} } } },
}`
const IMPORTS = "import { definePlugin, Host } from 'standin/plugin'\n"
const FORMS = {
  definePlugin: (body) => `${IMPORTS}export default definePlugin(${definition(body)})`,
  'a plain object': (body) => `${IMPORTS}export default ${definition(body)}\nconst after = 1`,
}
const marked = (text, service = language) => service.problems(text).map(({ from, to }) => text.slice(from, to))

test("each of the console's templates has no problem", () => {
  for (const point of site.points) expect(language.problems(pluginTemplate(point, 'mine')), point.id).toEqual([])
})

test.each(Object.keys(FORMS))('with %s, mistakes are marked and names are completed and explained', (form) => {
  const plugin = FORMS[form]
  const mistakes = `await services.inventory.stok({ id: '' }); return <Host.Price cents="1">{data.product.cnts}{settings.headng}</Host.Price>`
  expect(marked(plugin(mistakes))).toEqual(expect.arrayContaining(['stok', 'cnts', 'headng']))
  expect(marked(plugin('return <Host.Price cents="1" />'))).toEqual(['cents'])
  expect(marked(`${plugin('return null')}\nMath.flor(1)`)).toEqual(['flor'])

  const names = {
    tenant: ['id', 'name', 'slug'],
    settings: ['heading'],
    'data.product': ['cents', 'id', 'name'],
    services: ['inventory'],
    Host: ['Price'],
  }
  for (const [start, expected] of Object.entries(names)) {
    const text = plugin(`return ${start}.;`)
    const at = text.indexOf('.;') + 1
    const { from, options } = language.complete(text, at)
    expect([from, options.map(({ label }) => label).sort()]).toEqual([at, expected])
  }

  const text = plugin("return services.inventory.stock({ id: '' })")
  const from = text.indexOf('stock')
  expect(language.hover(text, from + 1)).toMatchObject({
    from,
    to: from + 5,
    documentation: 'How many of a product are left',
  })
})

test("a JavaScript file is checked too, and a library's import is left to the server", () => {
  const text = `import { money } from 'lib:money@^1'\n${FORMS.definePlugin('return <p>{money(data.product.cnts)}</p>')}`
  expect(marked(text, languageFor('a.js'))).toEqual(['cnts'])
})
