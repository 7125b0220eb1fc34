import { EXIF_HEADER, orientationOnly } from './exif.js'
import { ascii, ensure, type Format, MOST_CHUNKS, part } from './format.js'

const START_OF_SCAN = 0xda
const END_OF_IMAGE = 0xd9
const [APP0, APP1, APP2, APP14] = [0xe0, 0xe1, 0xe2, 0xee]
/** Baseline, extended and progressive: the kinds that browsers decode. */
const FRAMES = [0xc0, 0xc1, 0xc2]

function segment(marker: number, body: Buffer): Buffer {
  return Buffer.concat([Buffer.of(0xff, marker, (body.length + 2) >> 8, (body.length + 2) & 0xff), body])
}

/** What is kept of a segment. Of those for applications and comments, only what changes how the pixels look. */
function keptOf(marker: number, body: Buffer): Buffer | undefined {
  if (marker < APP0) return body
  // The last two bytes are the size of a thumbnail.
  if (marker === APP0 && ascii(body, 0, 5) === 'JFIF\0') return Buffer.concat([body.subarray(0, 12)], 14)
  if (marker === APP2 && ascii(body, 0, 12) === 'ICC_PROFILE\0') return body
  if (marker === APP14 && ascii(body, 0, 5) === 'Adobe') return body.subarray(0, 12)
  const exif = marker === APP1 && ascii(body, 0, 6) === EXIF_HEADER && orientationOnly(body)
  return exif ? Buffer.concat([Buffer.from(EXIF_HEADER), exif]) : undefined
}

/** Where the next marker's code is. Padding, escaped bytes and restart markers are part of a scan. */
function findMarker(file: Buffer, start: number): number {
  for (let at = start + 1; at < file.length; at++) {
    const code = file[at] as number
    if (file[at - 1] === 0xff && code !== 0 && code !== 0xff && (code < 0xd0 || code > 0xd7)) return at
  }
  return file.length
}

/** Keeps only the first image. Phones append previews, depth maps and films, each with metadata of its own. */
function clean(file: Buffer): Buffer {
  const kept = [file.subarray(0, 2)]
  let hasFrame = false
  let hasScan = false
  for (let at = findMarker(file, 2), count = 0; file.readUInt8(at) !== END_OF_IMAGE; count++) {
    const marker = file.readUInt8(at)
    const body = part(file, at + 3, file.readUInt16BE(at + 1) - 2)
    const end = at + 3 + body.length
    const left = keptOf(marker, body)
    if (left) kept.push(segment(marker, left))
    at = findMarker(file, end)
    if (marker === START_OF_SCAN) kept.push(file.subarray(end, at - 1))
    hasFrame ||= FRAMES.includes(marker)
    hasScan ||= marker === START_OF_SCAN
    ensure(count < MOST_CHUNKS)
  }
  ensure(hasFrame && hasScan)
  return Buffer.concat([...kept, Buffer.of(0xff, END_OF_IMAGE)])
}

export const jpeg: Format = {
  name: 'JPEG',
  extension: 'jpg',
  contentType: 'image/jpeg',
  recognises: (file) => ascii(file, 0, 3) === '\xff\xd8\xff',
  clean,
}
