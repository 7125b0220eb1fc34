import { expect, test } from 'vitest'
import { plugin, useSandbox } from '../sandbox/guests.js'

const { value, failure } = useSandbox()

const DATE = 'new Date(Date.UTC(2024, 1, 29, 15, 4, 5, 678))'

// These are the test's own expressions, run by Node for the expected value.
const EXPRESSIONS = [
  `new Intl.NumberFormat('de-DE', { style: 'currency', currency: 'EUR' }).format(1234.5)`,
  `[NaN, -0, -Infinity, 10n ** 25n, '1.10', null, undefined].map(Intl.NumberFormat('en-IN').format)`,
  `new Intl.NumberFormat('ja', { notation: 'compact' }).formatToParts(123456789)`,
  `new Intl.NumberFormat('fr').formatRange(3, 5000)`,
  `new Intl.NumberFormat().resolvedOptions()`,
  `new Intl.NumberFormat('en', { style: 'currency' })`,
  `new Intl.NumberFormat('not a locale')`,
  `Intl.NumberFormat.supportedLocalesOf(['de', 'xx'])`,
  `new Intl.DateTimeFormat('ar-EG', { dateStyle: 'full', timeStyle: 'long', timeZone: 'Asia/Tokyo' }).format(${DATE})`,
  `new Intl.DateTimeFormat('en-GB').formatRangeToParts(0, ${DATE})`,
  `new Intl.DateTimeFormat('en').format(new Date(NaN))`,
  `new Intl.DateTimeFormat('en', { era: 'long', year: 'numeric' }).format()`,
  `Intl.DateTimeFormat().resolvedOptions().timeZone`,
  `[Intl.DateTimeFormat() instanceof Intl.DateTimeFormat, Intl.Collator.name, String(new Intl.PluralRules())]`,
  `[1, 2, 5, 1.5].map((n) => new Intl.PluralRules('pl').select(n))`,
  `new Intl.ListFormat('es', { type: 'disjunction' }).format(new Set(['uno', 'dos', 'ocho']))`,
  `new Intl.RelativeTimeFormat('de', { numeric: 'auto' }).format(-1, 'day')`,
  `['z', 'ä', 'a10', 'a9', 'Z'].sort(new Intl.Collator('sv', { numeric: true }).compare)`,
  `new Intl.Collator().compare(new Date(0), ['Thu'])`,
  `new Intl.DisplayNames(['fr'], { type: 'region' }).of('US')`,
  `[...new Intl.Segmenter('en', { granularity: 'word' }).segment('Hi, 👩‍👩‍👧 you')]`,
  `new Intl.Segmenter().segment('a👩‍👩‍👧b').containing(3)`,
  `((l) => [l.language, l.region, l.hourCycle, l.maximize().script, (1e3).toLocaleString(l)])(new Intl.Locale('zh-TW', { hourCycle: 'h23' }))`,
  `[Intl.getCanonicalLocales('EN-us'), Intl.supportedValuesOf('calendar')]`,
  `[(1234567.891).toLocaleString(), (0.256).toLocaleString('tr', { style: 'percent' }), (10n ** 20n).toLocaleString('de')]`,
  ...['toLocaleString', 'toLocaleDateString', 'toLocaleTimeString'].flatMap((method) =>
    [
      '{}',
      `{ month: 'long' }`,
      `{ hour: '2-digit' }`,
      `{ dateStyle: 'long' }`,
      `{ timeStyle: 'short' }`,
      `{ timeZoneName: 'short', timeZone: 'Europe/Oslo' }`,
    ].flatMap((options) => [`${DATE}.${method}('en-US', ${options})`, `${DATE}.${method}('de', ${options})`]),
  ),
  `new Date(NaN).toLocaleDateString()`,
  `[[1234.5, null, ${DATE}].toLocaleString('de'), new Float64Array([1e4]).toLocaleString('de')]`,
  `['a'.localeCompare('B'), 'ä'.localeCompare('z', 'sv'), 'a'.localeCompare('Á', 'en', { sensitivity: 'base' })]`,
  `['istanbul'.toLocaleUpperCase('tr'), 'I'.toLocaleLowerCase('tr'), 'I'.toLocaleLowerCase()]`,
  `((u) => [u, u.origin, u.host, u.pathname, u.hash, u.searchParams.get('q')])(new URL('../é?q=a+b#x', 'https://u:p@Bücher.example:8443/a/b/c'))`,
  `((u) => (u.searchParams.append('b', '& '), u.pathname = '/new path', u.searchParams.sort(), String(u)))(new URL('http://a.example/?z=1'))`,
  `((u, p = u.searchParams) => (u.search = 'x=1&x=2', p.delete('x', '1'), [[...p], p.size, u.href]))(new URL('http://a.example/?z=1'))`,
  `[URL.canParse('nope'), URL.canParse('/a', 'http://a.example')]`,
  `new URL('nope')`,
  `((p) => (p.set('a', '3'), p.set('c', 'é'), [String(p), p.has('b', '%zz')]))(new URLSearchParams('?a=1&b=%zz&a=2'))`,
  `String(new URLSearchParams([['a', 1], ['b', null]]))`,
  `((h) => (h.append('X-A', ' 2'), h.delete('B'), [...h]))(new Headers({ 'x-a': '1', b: '3', Accept: '*' }))`,
  String.raw`[...new TextEncoder().encode('aé😀\ud800\0')]`,
  `((to) => [new TextEncoder().encodeInto('aé😀', to), [...to]])(new Uint8Array(5))`,
  `new TextDecoder().decode(new Uint8Array([239, 187, 191, 97, 255, 195, 169]))`,
  `new TextDecoder('utf-16le').decode(new Uint16Array([104, 233]))`,
  `new TextDecoder('utf-8', { fatal: true }).decode(new Uint8Array([255]))`,
  `((d) => [...new TextEncoder().encode('é😀')].map((byte) => d.decode(Uint8Array.of(byte), { stream: true })))(new TextDecoder())`,
  `[btoa('héllo'), atob('aOlsbG8=')]`,
  `((a) => (a.self = a, ((b) => [b !== a, b.self === b, b.at, [...b.map], [...b.bytes], b.re.flags, b.error.name])(structuredClone(a))))({ at: ${DATE}, map: new Map([[1, { a: 2 }]]), bytes: Uint8Array.of(1, 2), re: /a/gi, error: new RangeError('x') })`,
  `structuredClone({ run() {} })`,
  `crypto.getRandomValues(new Float32Array(1))`,
  `crypto.getRandomValues(new Uint8Array(65537))`,
  `[${DATE}.getHours(), ${DATE}.getTimezoneOffset()]`,
]

const attempt = (expression) => `try { return { value: ${expression} } } catch (error) { return { threw: error.name } }`

test.each(EXPRESSIONS)('%s', async (expression) => {
  const expected = JSON.parse(JSON.stringify(new Function(attempt(expression))()))
  expect(await value(plugin(attempt(expression)))).toEqual(expected)
})

test('random values have the right form and spread', async () => {
  const { uuid, words, draws } = await value(
    plugin(`return { uuid: crypto.randomUUID(), words: [...crypto.getRandomValues(new Uint32Array(50))],
      draws: Array.from({ length: 2000 }, Math.random) }`),
  )
  expect(uuid).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/)
  expect(new Set(words).size).toBeGreaterThan(45)
  expect(new Set(draws.map((draw) => Math.floor(draw * 10)))).toEqual(new Set([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]))
})

test('text that would hold Node up is refused', async () => {
  const error = await failure(plugin(`new Intl.Segmenter().segment('x'.repeat(1e6))`))
  expect(error.message).toMatch(/^RangeError: The text is too long/)
})
