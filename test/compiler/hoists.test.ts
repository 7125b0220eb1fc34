import { expect, test } from 'vitest'
import { compile } from '../../lib/compiler/compile.js'

async function templatesOf(body) {
  const source = `import { jsx, jsxs as several } from 'react/jsx-runtime'
import * as runtime from 'react/jsx-runtime'
export default (props, id, more) => ${body}`
  const { templates } = (await compile({ filename: 'test.tsx', source })).program
  const outline = (part) => (part.tag ? `${part.tag}(${part.children.map(outline)})` : part.hole ? '_' : part)
  return templates.map(outline)
}

test.each([
  [
    `several('ul', { id, children: [jsx('li', { children: 'a' }), runtime.jsx('li', { children: id })] })`,
    ['ul(li(a),li(_))'],
  ],
  [`jsx('ul', { children: jsx('li', { children: 'a' }, id) })`, ['ul(_)', 'li(a)']],
  [`jsx('div', { className: 'card', ...props })`, ['div(_)']],
  ['<div className="card" {...props}>a<b /></div>', ['div(a,_)', 'b()']],
])('%s is hoisted', async (body, templates) => {
  expect(await templatesOf(body)).toEqual(templates)
})

test.each([
  `((jsx) => jsx('div', {}))(more)`,
  `jsx(id, { children: 'a' })`,
  `jsx('div', props)`,
  `jsx('div', { children: id, title: more })`,
  `jsx('div', { get title() { return id } })`,
  '<div {...props} title="last" />',
  '<div {...props} {...more} />',
  '<input {...props} />',
])('%s is left as it is', async (body) => {
  expect(await templatesOf(body)).toEqual([])
})
