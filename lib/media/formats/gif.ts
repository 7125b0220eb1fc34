import { ascii, ensure, type Format, MOST_CHUNKS, part } from './format.js'

const [EXTENSION, IMAGE, TRAILER] = [0x21, 0x2c, 0x3b]
const FRAME_TIMING = 0xf9

function paletteBytes(flags: number): number {
  return flags & 0x80 ? 3 * 2 ** ((flags & 7) + 1) : 0
}

function endOfSubBlocks(file: Buffer, start: number): number {
  let at = start
  while (file.readUInt8(at) !== 0) at += file.readUInt8(at) + 1
  return at + 1
}

/** Keeps the frames, their timing and the number of loops. Comments and XMP are other extensions. */
function clean(file: Buffer): Buffer {
  const header = part(file, 0, 13 + paletteBytes(file.readUInt8(10)))
  const kept = [header]
  let hasImage = false
  // The trailer is not required: some programs leave it out, and browsers accept that.
  for (let at = header.length, count = 0; at < file.length && file[at] !== TRAILER; count++) {
    const isImage = file[at] === IMAGE
    ensure((isImage || file[at] === EXTENSION) && count < MOST_CHUNKS)
    const end = endOfSubBlocks(file, isImage ? at + 11 + paletteBytes(file.readUInt8(at + 9)) : at + 2)
    const isKept = isImage || file[at + 1] === FRAME_TIMING || ascii(file, at + 3, 11) === 'NETSCAPE2.0'
    if (isKept) kept.push(file.subarray(at, end))
    hasImage ||= isImage
    at = end
  }
  ensure(hasImage)
  return Buffer.concat([...kept, Buffer.of(TRAILER)])
}

export const gif: Format = {
  name: 'GIF',
  extension: 'gif',
  contentType: 'image/gif',
  recognises: (file) => /^GIF8[79]a/.test(ascii(file, 0, 6)),
  clean,
}
