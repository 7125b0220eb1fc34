import fc from 'fast-check'
import { expect, test } from 'vitest'
import { isStandinError } from '../../lib/common/errors'
import { DEFAULT_LIMITS } from '../../lib/common/limits'
import { decode } from '../../lib/compiler/decode'
import { propertyRuns } from '../support/property'
import { SAVED_AS, windows1252 } from './encodings'

const read = (bytes: Uint8Array) => decode('a.tsx', bytes, DEFAULT_LIMITS)

test('any text is the same however it was saved', () => {
  const lines = fc.array(fc.string({ unit: 'grapheme' }))
  fc.assert(
    fc.property(lines, fc.constantFrom(...Object.values(SAVED_AS)), (rest, save) => {
      const text = ['// a plugin', ...rest].join('\n')
      expect(read(save(text))).toBe(text)
    }),
    propertyRuns(500),
  )
})

test('Western European prose is the same in Windows-1252', () => {
  const word = fc.constantFrom('café', 'Größe', '5 €', '“so”', 'l’œuf', 'À', '–', 'año…', '½', 'plain', '\n')
  fc.assert(
    fc.property(fc.array(word), (words) => {
      const text = `// ${words.join(' ')}`
      expect(read(windows1252(text))).toBe(text)
    }),
    propertyRuns(),
  )
})

test('any bytes give clean text or a refusal with a place', () => {
  const mark = fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf])
  fc.assert(
    fc.property(mark, fc.uint8Array(), (start, rest) => {
      let text: string
      try {
        text = read(Uint8Array.of(...start, ...rest))
      } catch (error) {
        expect(isStandinError(error) && error.diagnostics).toHaveLength(1)
        return
      }
      expect(text).not.toMatch(/^\uFEFF|[\r\0]|\p{Cs}/u)
    }),
    propertyRuns(1000),
  )
})
