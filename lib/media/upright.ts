/**
 * Browsers heed the orientation of every format but WebP, so there the pixels themselves have to be turned. That takes
 * sharp, which Next installs for its own images.
 */
import { createRequire } from 'node:module'
import type Sharp from 'sharp'
import { StandinError } from '../common/errors.js'
import { createQueues } from '../store/queues.js'
import { hasOrientation } from './formats/webp.js'
import { type MediaFile, readMediaFile } from './read-file.js'

/** More than a phone's camera has. It bounds the memory that a small file can ask for. */
const MOST_PIXELS = 64_000_000

async function turn(file: Buffer): Promise<Buffer> {
  const sharp: typeof Sharp = createRequire(createRequire(import.meta.url).resolve('next/package.json'))('sharp')
  return sharp(file, { limitInputPixels: MOST_PIXELS }).rotate().webp({ quality: 90 }).toBuffer()
}

const queues = createQueues()

/**
 * Rotates the pixels of a WebP image that has an orientation, one image at a time. Any other file is returned as it is.
 */
export async function upright(file: MediaFile, filename: string): Promise<MediaFile> {
  if (file.contentType !== 'image/webp' || !hasOrientation(file.content)) return file
  const content = await queues('images', () => turn(file.content)).catch((cause) => {
    const message = 'This WebP photo would show on its side, and could not be turned upright. Save it as a JPEG.'
    throw new StandinError('file-type', message, { cause })
  })
  return readMediaFile(filename, content)
}
