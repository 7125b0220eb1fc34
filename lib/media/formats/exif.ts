/**
 * Of a photo's Exif data, only the orientation is kept. Phones store pixels unrotated, and rely on it to show them
 * upright.
 */
import { ascii } from './format.js'

export const EXIF_HEADER = 'Exif\0\0'

const ORIENTATION_TAG = 0x0112
const ENTRY_BYTES = 12

function readOrientation(tiff: Buffer): number | undefined {
  const view = new DataView(tiff.buffer, tiff.byteOffset, tiff.length)
  const isLittleEndian = ascii(tiff, 0, 2) === 'II'
  // Browsers show an image whose Exif data is broken as if it had none, so that is no reason to refuse it.
  const directory = tiff.length < 8 ? Infinity : view.getUint32(4, isLittleEndian)
  const count = directory + 2 > tiff.length ? 0 : view.getUint16(directory, isLittleEndian)
  const end = Math.min(directory + 2 + count * ENTRY_BYTES, tiff.length)
  for (let entry = directory + 2; entry + ENTRY_BYTES <= end; entry += ENTRY_BYTES) {
    if (view.getUint16(entry, isLittleEndian) === ORIENTATION_TAG) return view.getUint16(entry + 8, isLittleEndian)
  }
  return undefined
}

/** New Exif data, without its header, that holds nothing but the orientation. Undefined when the pixels are upright. */
export function orientationOnly(exif: Buffer): Buffer | undefined {
  const orientation = readOrientation(ascii(exif, 0, 6) === EXIF_HEADER ? exif.subarray(6) : exif) ?? 1
  if (orientation < 2 || orientation > 8) return undefined
  // A big-endian TIFF header, and one directory with one entry of one short number.
  return Buffer.from(
    `4d4d002a00000008 0001 0112 0003 00000001 000${orientation}0000 00000000`.replaceAll(' ', ''),
    'hex',
  )
}
