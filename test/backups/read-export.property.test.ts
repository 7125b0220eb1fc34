import { Readable } from 'node:stream'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readExport } from '../../lib/backups/read-export.js'
import { sha256 } from '../../lib/common/hash.js'
import { propertyRuns } from '../support/property.js'

const messages = fc.array(fc.string({ unit: fc.constantFrom(...'a "\n\r\u2028é😀\0') }), { maxLength: 4 })

function exportOf(messages: string[]) {
  const header = { format: 'standin-tenant', version: 1, tenant: {} }
  const values = [header, ...messages.map((message) => ({ table: 'logs', row: { message } }))]
  const lines = values.map((value) => `${JSON.stringify(value)}\n`).join('')
  return Buffer.from(`${lines}{"sha256":"${sha256(lines)}"}`)
}

async function read(...chunks: Buffer[]) {
  const found: unknown[] = []
  const { rows } = await readExport(Readable.from(chunks, { objectMode: false }))
  for await (const [, row] of rows) found.push(row.message)
  return found
}

test('an export reads the same wherever its chunks end', async () => {
  const property = fc.asyncProperty(messages, fc.nat(), async (given, place) => {
    const bytes = exportOf(given)
    const cut = place % bytes.length
    expect(await read(bytes.subarray(0, cut), bytes.subarray(cut))).toEqual(given)
  })
  await fc.assert(property, propertyRuns())
})

test('an export that is cut short anywhere is refused', async () => {
  const property = fc.asyncProperty(messages, fc.nat(), async (given, place) => {
    const bytes = exportOf(given)
    await expect(read(bytes.subarray(0, place % bytes.length))).rejects.toMatchObject({ code: 'file-type' })
  })
  await fc.assert(property, propertyRuns())
})
