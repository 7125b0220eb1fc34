import fc from 'fast-check'
import { expect, test } from 'vitest'
import { isStandinError } from '../../lib/common/errors.js'
import { checkSlug, readDomain } from '../../lib/tenants/names.js'
import { propertyRuns } from '../support/property.js'

const hostnames = { consoleHostname: 'admin.example', tenantDomain: 'sites.test' }

function accepted<Value>(read: () => Value) {
  try {
    return { value: read() }
  } catch (error) {
    if (isStandinError(error, 'invalid-input')) return undefined
    throw error
  }
}

const pieces = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 5 })

test('an accepted domain is what a browser sends, and is nobody else’s', () => {
  const domains = pieces(
    'admin',
    'ADMIN.',
    '.example',
    'sites',
    '.test',
    '.',
    '。',
    'ü',
    'a',
    '-',
    '1',
    ':80',
    '/',
    ' ',
    'xn--',
  )
  const property = fc.property(domains, (given) => {
    const domain = accepted(() => readDomain(hostnames, given))?.value
    fc.pre(domain !== undefined)
    expect(new URL(`https://${domain}`).hostname).toBe(domain)
    expect(domain).not.toMatch(/^admin\.example$|(^|\.)sites\.test$/)
    expect(readDomain(hostnames, domain)).toBe(domain)
  })
  fc.assert(property, propertyRuns())
})

test.each(['1.1', '127.1', '0x7f.0.0.1'])('%s is an address in short form, and no domain', (given) => {
  expect(() => readDomain(hostnames, given)).toThrow('is not a domain')
})

test('an accepted slug is one label of a hostname, as it stands', () => {
  const property = fc.property(pieces('a', 'b', '0', '-', 'xn--', 'A', '.', '_', '\n', 'é'), (slug) => {
    fc.pre(accepted(() => checkSlug(hostnames, slug)) !== undefined)
    expect(new URL(`https://${slug}.sites.test`).hostname.split('.')).toEqual([slug, 'sites', 'test'])
  })
  fc.assert(property, propertyRuns())
})
