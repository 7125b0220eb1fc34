import fc from 'fast-check'
import { expect, test } from 'vitest'
import { printable } from '../../lib/cli/terminal.js'
import { propertyRuns } from '../support/property.js'

const text = fc.string({
  unit: fc
    .oneof(fc.nat(0xa0), fc.integer({ min: 0x2000, max: 0x2070 }), fc.nat(0xffff))
    .map((code) => String.fromCharCode(code)),
})

test('no text is printed with a control code, and JSON means the same afterwards', () => {
  const property = fc.property(text, (given) => {
    const codes = Array.from(printable(given), (character) => character.charCodeAt(0))
    expect(
      codes.filter(
        (code) => (code < 0x20 && code !== 9) || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e),
      ),
    ).toEqual([])
    expect(JSON.parse(printable(JSON.stringify(given)))).toBe(given)
  })
  fc.assert(property, propertyRuns())
})
