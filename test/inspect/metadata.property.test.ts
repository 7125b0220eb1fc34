import fc from 'fast-check'
import { expect, test } from 'vitest'
import { isStandinError } from '../../lib/common/errors'
import { DEFAULT_LIMITS } from '../../lib/common/limits'
import { Findings } from '../../lib/inspect/findings'
import { capabilityFor, parseHostCall } from '../../lib/inspect/host-calls'
import { readMetadata } from '../../lib/inspect/metadata'
import { placeholders } from '../../lib/inspect/samples'
import { resolveSettings } from '../../lib/inspect/settings'
import { propertyRuns } from '../support/property'
import { site } from './site'

/** JSON that is mostly made of the given words, so that it gets past the first check. */
function jsonOf(words: string) {
  const word = fc.constantFrom(...words.split(' '), '__proto__', 'constructor', '\uD800', '')
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(word, fc.integer({ min: -1, max: 3 }), fc.boolean(), fc.constantFrom(null, { $function: true })),
      fc.array(tie('value'), { maxLength: 3 }),
      { weight: 4, arbitrary: fc.dictionary(word, tie('value'), { maxKeys: 3 }) },
    ),
  }))
  return value.map((each) => JSON.parse(JSON.stringify(each)))
}

function refusesCleanly(work: () => unknown) {
  try {
    work()
  } catch (error) {
    if (!isStandinError(error)) throw error
    expect(error.message).not.toBe('')
  }
}

const schema = jsonOf(
  'type string object array default properties items required enum const pattern format anyOf not minItems $ref id (',
)

test('any definition is read or refused, and its settings can then be resolved', () => {
  const points = jsonOf('login product.aside custom:a component when run on product.tags')
  const definition = fc.record({
    name: fc.constant('a'),
    points,
    capabilities: jsonOf('storage fetch:a fetch:[ service:a'),
    settings: fc.record({ a: schema }),
  })
  fc.assert(
    fc.property(definition, schema, (given, value) => {
      const findings = new Findings(new Map())
      const { settings } = readMetadata(given, { browser: null }, site, findings)
      refusesCleanly(() => findings.throwFaults('a.tsx'))
      refusesCleanly(() => resolveSettings(settings, { a: value }))
      refusesCleanly(() => resolveSettings(settings, placeholders(settings)))
    }),
    propertyRuns(2000),
  )
})

test('any host call is refused, or needs a capability of its own kind', () => {
  const names = fc.constantFrom('storage.get', 'storage.put', 'storage.list', 'service', 'fetch', 'emit', 'constructor')
  const valid = {
    collection: 'a',
    id: 'a',
    service: 'a',
    method: 'GET',
    name: 'a',
    url: 'https://a/',
    headers: [],
    body: null,
  }
  fc.assert(
    fc.property(
      names,
      jsonOf('collection id value where limit cursor url name http://[ file:///a a'),
      (name, changes) => {
        refusesCleanly(() => {
          const capability = capabilityFor(parseHostCall(name, { ...valid, ...changes }, DEFAULT_LIMITS))
          expect(capability).toMatch(
            { emit: /^events$/, fetch: /^fetch:a$/, service: /^service:a$/ }[name as string] ?? /^storage$/,
          )
        })
      },
    ),
    propertyRuns(1000),
  )
})
