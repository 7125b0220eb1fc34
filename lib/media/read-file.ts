import { isStandinError, StandinError } from '../common/errors.js'
import { sha256 } from '../common/hash.js'
import { fonts } from './formats/fonts.js'
import { ascii } from './formats/format.js'
import { ico } from './formats/ico.js'
import { rasters } from './formats/rasters.js'
import { svg } from './formats/svg.js'

const FORMATS = [...rasters, svg, ico, ...fonts]
const HASH_DIGITS = 24

export const MEDIA_NAME = /^[a-z\d-]{1,40}-[\da-f]{24}\.[a-z\d]+$/

export interface MediaFile {
  /** It holds a hash of the content, so what is served under it never changes. */
  name: string
  contentType: string
  content: Buffer
}

function unknownFormat(file: Buffer): StandinError {
  const isHeic = /^ftyp(hei[cx]|mif1)/.test(ascii(file, 4, 8))
  const message = isHeic
    ? 'This is a HEIC photo, which most browsers cannot show. Save it as a JPEG.'
    : `This is no image or font that browsers show. Use one of ${FORMATS.map(({ name }) => name).join(', ')}.`
  return new StandinError('file-type', message)
}

/** "Café logo (2).PNG" gives "cafe-logo-2". */
function stemOf(filename: string): string {
  const base = filename
    .replace(/^.*[\\/]|\.[^.]*$/g, '')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
  const words = base.toLowerCase().match(/[a-z\d]+/g) ?? ['file']
  return words.join('-').slice(0, 40)
}

/** Recognises an upload by its content, whatever its name says, and takes its metadata out. */
export function readMediaFile(filename: string, bytes: Uint8Array): MediaFile {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  if (file.length === 0) throw new StandinError('file-empty', 'The file is empty.')
  const format = FORMATS.find((each) => each.recognises(file))
  if (!format) throw unknownFormat(file)
  try {
    const content = format.clean(file)
    const name = `${stemOf(filename)}-${sha256(content).slice(0, HASH_DIGITS)}.${format.extension}`
    return { name, contentType: format.contentType, content }
  } catch (cause) {
    if (isStandinError(cause)) throw cause
    throw new StandinError('file-type', `This ${format.name} file is damaged or cut short. Save it again.`, { cause })
  }
}
