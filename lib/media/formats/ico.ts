import { ascii, ensure, type Format, part } from './format.js'
import { png } from './png.js'

const ENTRY_BYTES = 16
const MOST_IMAGES = 64
const BITMAP_HEADER_BYTES = 40

/** An icon is a directory of bitmaps, which have no metadata, and of PNG files, which can. */
function clean(file: Buffer): Buffer {
  const count = file.readUInt16LE(4)
  ensure(count > 0 && count <= MOST_IMAGES)
  const directory = Buffer.from(part(file, 0, 6 + count * ENTRY_BYTES))
  const images: Buffer[] = []
  let offset = directory.length
  for (let entry = 6; entry < directory.length; entry += ENTRY_BYTES) {
    const given = part(file, directory.readUInt32LE(entry + 12), directory.readUInt32LE(entry + 8))
    ensure(png.recognises(given) || given.readUInt32LE(0) === BITMAP_HEADER_BYTES)
    const image = png.recognises(given) ? png.clean(given) : given
    directory.writeUInt32LE(image.length, entry + 8)
    directory.writeUInt32LE(offset, entry + 12)
    images.push(image)
    offset += image.length
    // Entries that overlap would make the result many times larger than the file.
    ensure(offset <= file.length)
  }
  return Buffer.concat([directory, ...images])
}

export const ico: Format = {
  name: 'ICO',
  extension: 'ico',
  contentType: 'image/x-icon',
  recognises: (file) => ascii(file, 0, 4) === '\0\0\x01\0',
  clean,
}
