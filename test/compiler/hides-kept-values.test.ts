import { expect, test } from 'vitest'
import { scopeCss } from '../../lib/compiler/css/scope.js'

const GUARD = ':where(:not([data-standin-kept]))'
const compiled = (css) => String(Buffer.from(scopeCss(css, '/assets/').sheet.content))

test.each([
  'input[value^=a]',
  '[VALUE$="a" i]',
  '[v\\61lue*=a]',
  '[*|value=a]',
  'form:has([value~=a]) p',
  ':not([value|=a])',
  ':nth-child(1 of [value=a])',
  'form { & [value^=a] { color: blue } } p',
])('%s cannot test a value that the host has filled in', (selector) => {
  expect(compiled(`${selector} { color: red }`)).toContain(`]${GUARD}`)
})

test.each(['[value]', '[name=value]', '[data-value=a]', '[value] [name=a]'])('%s stays as it is', (selector) => {
  expect(compiled(`${selector} { color: red }`)).not.toContain(GUARD)
})

test.each(['--v: attr(value)', 'width: ATTR( \\76 alue px)', '--v: attr(var(--name))', '--v: attr(|value)'])(
  'the declaration %s is left out',
  (declaration) => expect(compiled(`input { color: red; ${declaration} }`)).toMatch(/input[^{]*\{color:red\}/),
)

test.each(['content:attr(value)', '--v:attr(data-size)'])('the declaration %s stays', (declaration) => {
  expect(compiled(`li::before { ${declaration} }`)).toContain(declaration)
})
