import { createHash } from 'node:crypto'
import type { Readable } from 'node:stream'
import { StandinError } from '../common/errors.js'
import { isObject } from '../common/json.js'
import { quote } from '../compiler/diagnostics.js'
import { SHARED } from '../records/shared.js'
import type { Row } from '../store/tables.js'
import { EXPORTED, type ExportedName, FORMAT, type Header, READABLE_VERSIONS, VERSION } from './export-format.js'
import type { SharedHashes } from './shared-choices.js'

export function damaged(why: string, cause?: unknown): StandinError {
  return new StandinError('file-type', `The export is damaged: ${why}. Nothing was imported.`, { cause })
}

/** `node:readline` would also break lines at U+2028, which JSON leaves as it is. */
async function* readLines(input: Readable): AsyncGenerator<string, void> {
  let begun = ''
  for await (const chunk of input.setEncoding('utf8')) {
    const lines = (chunk as string).split('\n')
    lines[0] = begun + lines[0]
    begun = lines.pop() ?? ''
    for (const line of lines) yield line.trimEnd()
  }
  if (begun) yield begun
}

function parse(line: string): Row {
  try {
    const value: unknown = JSON.parse(line)
    return isObject(value) ? value : {}
  } catch {
    return {}
  }
}

function readHeader(line: string): Required<Pick<Header, 'tenant' | 'shared'>> {
  const { format, version, tenant, shared } = parse(line)
  if (format !== FORMAT || !isObject(tenant)) {
    throw new StandinError('file-type', "This is not a tenant's export. Give a file that Standin has exported.")
  }
  if (!READABLE_VERSIONS.includes(version)) {
    throw new StandinError(
      'store-too-new',
      `The export has format ${quote(version)}, and this release reads up to ${VERSION}. Upgrade Standin.`,
    )
  }
  if (tenant.id === SHARED) throw damaged('its tenant has an id that no tenant can have')
  return { tenant: tenant as Header['tenant'], shared: isObject(shared) ? (shared as SharedHashes) : {} }
}

/** `rows` throws at its end when the file is cut short or altered, so keep nothing until it has ended. */
export async function readExport(
  input: Readable,
): Promise<ReturnType<typeof readHeader> & { rows: AsyncGenerator<[ExportedName, Row]> }> {
  const lines = readLines(input)
  const first = (await lines.next()).value ?? ''
  const hash = createHash('sha256').update(`${first}\n`)

  async function* rows(): AsyncGenerator<[ExportedName, Row]> {
    let number = 1
    for await (const line of lines) {
      number++
      const { table, row, sha256 } = parse(line)
      if (sha256 === undefined) {
        if (!EXPORTED.has(table as ExportedName) || !isObject(row)) throw damaged(`line ${number} cannot be read`)
        hash.update(`${line}\n`)
        yield [table as ExportedName, row]
      } else if (sha256 === hash.digest('hex')) return
      else throw damaged('its content does not match its checksum')
    }
    throw damaged('it ends too early')
  }

  return { ...readHeader(first), rows: rows() }
}
