import { orientationOnly } from './exif.js'
import { ascii, ensure, type Format, MOST_CHUNKS, part } from './format.js'

const PIXELS = ['VP8 ', 'VP8L', 'ANMF']
const KEPT = [...PIXELS, 'VP8X', 'ALPH', 'ANIM', 'ICCP']
const [HAS_XMP, HAS_EXIF] = [0x04, 0x08]

function chunk(type: string, body: Buffer): Buffer {
  const whole = Buffer.concat([Buffer.from(type), Buffer.alloc(4), body, Buffer.alloc(body.length % 2)])
  whole.writeUInt32LE(body.length, 4)
  return whole
}

function clean(given: Buffer): Buffer {
  const file = part(given, 0, given.readUInt32LE(4) + 8)
  const kept: Buffer[] = []
  let exif: Buffer | undefined
  for (let at = 12, count = 0; at < file.length; count++) {
    const type = ascii(file, at, 4)
    const body = part(file, at + 8, file.readUInt32LE(at + 4))
    if (KEPT.includes(type)) kept.push(chunk(type, body))
    if (type === 'EXIF') exif ??= orientationOnly(body)
    at += 8 + body.length + (body.length % 2)
    ensure(count < MOST_CHUNKS)
  }
  const [first] = kept
  ensure(first && kept.some((each) => PIXELS.includes(ascii(each, 0, 4))))
  if (ascii(first, 0, 4) === 'VP8X') {
    first.writeUInt8((first.readUInt8(8) & ~(HAS_XMP | HAS_EXIF)) | (exif ? HAS_EXIF : 0), 8)
    if (exif) kept.push(chunk('EXIF', exif))
  }
  return chunk('RIFF', Buffer.concat([Buffer.from('WEBP'), ...kept]))
}

/** Whether a cleaned file has an orientation. After `clean`, its Exif data can hold nothing else. */
export function hasOrientation(file: Buffer): boolean {
  return ascii(file, 12, 4) === 'VP8X' && (file.readUInt8(20) & HAS_EXIF) !== 0
}

export const webp: Format = {
  name: 'WebP',
  extension: 'webp',
  contentType: 'image/webp',
  recognises: (file) => ascii(file, 0, 4) === 'RIFF' && ascii(file, 8, 4) === 'WEBP',
  clean,
}
