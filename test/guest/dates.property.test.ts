import fc from 'fast-check'
import { afterAll, expect, onTestFinished, test, vi } from 'vitest'
import { createSandbox } from '../../lib/sandbox/sandbox.js'
import { callOf, plugin } from '../sandbox/guests.js'
import { propertyRuns } from '../support/property.js'

const MINUTE = 60_000
const WEEK = 7 * 24 * 60 * MINUTE

// Among them: changes at midnight, of half an hour, of two hours and of a whole day, and offsets with seconds.
const ZONES = [
  'Pacific/Auckland',
  'America/New_York',
  'America/Sao_Paulo',
  'America/St_Johns',
  'Australia/Lord_Howe',
  'Antarctica/Troll',
  'Pacific/Apia',
  'Asia/Kathmandu',
  'Africa/Monrovia',
  'Europe/Dublin',
]

afterAll(() => vi.unstubAllEnvs())

/** The moments from 1850 to 2045 at which the offset of the current zone changes, to the minute. */
function clockChanges() {
  const offset = (time) => new Date(time).getTimezoneOffset()
  const changes = []
  for (let week = Date.UTC(1850, 0); week < Date.UTC(2045, 0); week += WEEK) {
    let [before, after] = [week, week + WEEK]
    if (offset(before) === offset(after)) continue
    while (after - before > MINUTE) {
      const middle = before + Math.floor((after - before) / 2 / MINUTE) * MINUTE
      if (offset(middle) === offset(before)) before = middle
      else after = middle
    }
    changes.push(after)
  }
  return changes
}

/** Both Node and the guest run this. The wall clock is moved by `shift` minutes, which reaches gaps and overlaps. */
const OBSERVE = `({ time, shift, amount }) => {
  const FIELDS = ['FullYear', 'Month', 'Date', 'Hours', 'Minutes', 'Seconds', 'Milliseconds']
  const date = new Date(time)
  const fields = FIELDS.map((field) => date['get' + field]())
  const wall = fields.with(4, fields[4] + shift)
  const iso = new Date(Date.UTC(...wall)).toISOString().slice(0, -1)
  const texts = [iso, iso.slice(0, 16), iso.slice(0, 10), iso.replace('T', ' '), iso.slice(0, 19).replace('T', ' ').replaceAll('-', '/'), String(date), date.toDateString()]
  return {
    fields: [...fields, date.getDay(), date.getYear(), date.getTimezoneOffset()],
    made: [2, 3, 4, 5, 7].map((count) => +new Date(...wall.slice(0, count))),
    set: FIELDS.map((field, index) => ((copy) => [copy['set' + field](fields[index] + amount), +copy])(new Date(date))),
    setSeveral: [new Date(date).setHours(...wall.slice(3)), new Date(NaN).setFullYear(...wall.slice(0, 3))],
    parsed: texts.map((text) => [Date.parse(text), +new Date(text)]),
    written: [String(date), date.toDateString(), date.toTimeString(), date.toLocaleString('en-GB'), date.toJSON()],
  }
}`

function guestIn(zone) {
  // A worker takes the zone that the process has when the worker starts.
  vi.stubEnv('TZ', zone)
  const sandbox = createSandbox({ workers: 1 })
  onTestFinished(() => sandbox.close())
  return async (expression, data) => {
    const source = plugin(`const { data } = context; return ${expression}`)
    const { outcome } = await sandbox.call(callOf(source, { input: { data } }))
    const inNode = new Function('data', `return ${expression}`)(data)
    expect(outcome).toEqual({ type: 'value', value: JSON.parse(JSON.stringify(inNode)) })
    return outcome.value
  }
}

test.each(ZONES)('dates around the clock changes of %s are as in Node', async (zone) => {
  const agrees = guestIn(zone)
  const nearChange = fc
    .tuple(fc.constantFrom(...clockChanges()), fc.integer({ min: -26 * 4, max: 26 * 4 }), fc.constantFrom(0, -1, 1))
    .map(([change, quarters, milliseconds]) => change + quarters * 15 * MINUTE + milliseconds)
  const sample = fc.record({
    time: fc.oneof(
      { arbitrary: nearChange, weight: 5 },
      { arbitrary: fc.integer({ min: -9e12, max: 9e12 }), weight: 1 },
    ),
    shift: fc.integer({ min: -150, max: 150 }),
    amount: fc.integer({ min: -2, max: 2 }),
  })
  await fc.assert(
    fc.asyncProperty(fc.array(sample, { minLength: 1 }), async (samples) => {
      await agrees(`data.map(${OBSERVE})`, samples)
    }),
    propertyRuns(40),
  )
})

test('midnight before a clock change is midnight', async () => {
  const text = await guestIn('Pacific/Auckland')('String(new Date(2026, 8, 27))')
  expect(text).toBe('Sun Sep 27 2026 00:00:00 GMT+1200 (New Zealand Standard Time)')
})

test('Date is otherwise the class that the language describes', async () => {
  const attempt = (code) => `(() => { try { return ${code} } catch (error) { return error.name } })()`
  const expressions = [
    '[Date.name, Date.length, typeof Date(), Object.keys(Date), new Date().constructor === Date]',
    '[Object.prototype.toString.call(new Date(0)), structuredClone(new Date(5)) instanceof Date]',
    '((Day) => [new Day(2020, 1) instanceof Day, new Day(2020, 1).getMonth()])(class extends Date {})',
    "[null, undefined, true, '', 'soon', [2020], { valueOf: () => 7 }, { toString: () => '2020-03' }, new Date(9), 8.64e15 + 1].map((value) => +new Date(value))",
    "[new Date(99, 0), new Date('2020', '1', 1.9), new Date(2020, undefined), new Date(2020, Infinity), new Date(1e21, 0)]",
    '[String(new Date(NaN)), new Date(NaN).getHours(), new Date(NaN).setHours(1), new Date(0).setHours(), new Date(0).setYear(99)]',
    "['March 8, 2026 2:30 AM', '3/8/2026', '8 Mar 2026 02:30 EST', '2026-02-30', '2026-13-01'].map(Date.parse)",
    'new Date(1n)',
    'new Date(2020, Symbol())',
    'new Date(Object.create(null))',
    'Date.prototype.getHours.call({})',
  ]
  await guestIn('America/New_York')(`[${expressions.map(attempt)}]`)
})
