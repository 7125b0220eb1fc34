import { crc32 } from 'node:zlib'
import { orientationOnly } from './exif.js'
import { ascii, ensure, type Format, MOST_CHUNKS, part } from './format.js'

/** The pixels, their colours and their animation. Text chunks, which also carry XMP, are not among them. */
const KEPT = /^(IHDR|PLTE|IDAT|IEND|tRNS|gAMA|cHRM|sRGB|iCCP|cICP|mDCV|cLLI|sBIT|bKGD|pHYs|acTL|fcTL|fdAT)$/

function exifChunk(exif: Buffer): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from('eXIf'), exif, Buffer.alloc(4)])
  chunk.writeUInt32BE(exif.length)
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4)
  return chunk
}

function clean(file: Buffer): Buffer {
  ensure(ascii(file, 12, 4) === 'IHDR')
  const kept: Buffer[] = []
  let exif: Buffer | undefined
  for (let at = 8, type = '', count = 0; type !== 'IEND'; count++) {
    const chunk = part(file, at, file.readUInt32BE(at) + 12)
    type = ascii(chunk, 4, 4)
    if (KEPT.test(type)) kept.push(chunk)
    if (type === 'eXIf') exif ??= orientationOnly(chunk.subarray(8, -4))
    at += chunk.length
    ensure(count < MOST_CHUNKS)
  }
  ensure(kept.some((chunk) => ascii(chunk, 4, 4) === 'IDAT'))
  // Browsers heed the orientation only if it comes before the pixels.
  if (exif) kept.splice(1, 0, exifChunk(exif))
  return Buffer.concat([file.subarray(0, 8), ...kept])
}

export const png: Format = {
  name: 'PNG',
  extension: 'png',
  contentType: 'image/png',
  recognises: (file) => ascii(file, 0, 8) === '\x89PNG\r\n\x1a\n',
  clean,
}
