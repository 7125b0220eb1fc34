/**
 * An AVIF file is boxes within boxes, which refer to each other by offset. So nothing is taken out: metadata is
 * overwritten with zeros where it lies. The orientation is a property of the image, apart from the Exif data.
 */
import { StandinError } from '../../common/errors.js'
import { ascii, ensure, type Format, MOST_CHUNKS, part } from './format.js'

/** Coded images, and those that are derived from them. Any other item is metadata. */
const IMAGE_ITEMS = ['av01', 'grid', 'iden', 'iovl', 'tmap']
const TOP_BOXES = ['ftyp', 'meta', 'mdat']
const META_BOXES = ['hdlr', 'dinf', 'pitm', 'iloc', 'iinf', 'iref', 'iprp', 'idat', 'grpl']

/** `type` and `body` are views of the file, so writing to them changes it. */
interface Box {
  name: string
  type: Buffer
  body: Buffer
}

function boxesOf(parent: Buffer): Box[] {
  const boxes: Box[] = []
  for (let at = 0; at < parent.length; ) {
    const short = parent.readUInt32BE(at)
    const header = short === 1 ? 16 : 8
    const size = short === 1 ? Number(parent.readBigUInt64BE(at + 8)) : short || parent.length - at
    const type = part(parent, at + 4, 4)
    boxes.push({ name: ascii(type, 0, 4), type, body: part(parent, at + header, size - header) })
    at += size
    ensure(boxes.length < MOST_CHUNKS)
  }
  return boxes
}

function find(boxes: Box[], name: string): Buffer {
  const [box, second] = boxes.filter((each) => each.name === name)
  ensure(box && !second)
  return box.body
}

function blankAllBut(kept: string[], boxes: Box[]): void {
  for (const { type, body } of boxes.filter(({ name }) => !kept.includes(name))) {
    type.write('free')
    body.fill(0)
  }
}

/** Retypes the metadata items so that no decoder reads them, and returns their ids. */
function disownMetadata(itemInfo: Buffer): Set<number> {
  const ids = new Set<number>()
  const items = boxesOf(itemInfo.subarray(itemInfo.readUInt8(0) === 0 ? 6 : 8))
  for (const { body } of items) {
    const idBytes = body.readUInt8(0) === 3 ? 4 : 2
    const type = part(body, 6 + idBytes, 4)
    if (IMAGE_ITEMS.includes(ascii(type, 0, 4))) continue
    ids.add(body.readUIntBE(4, idBytes))
    body.fill(0, 6 + idBytes)
    type.write('free')
  }
  ensure(ids.size < items.length)
  return ids
}

/** Overwrites the data of these items with zeros. The `iloc` box says where in the file each item's extents lie. */
function blankItems(ids: Set<number>, file: Buffer, meta: Box[]): void {
  const locations = find(meta, 'iloc')
  let at = 0
  function read(bytes: number): number {
    at += bytes
    return part(locations, at - bytes, bytes).reduce((number, byte) => number * 256 + byte, 0)
  }
  const version = read(4) >>> 24
  const [offsetBytes = 0, lengthBytes = 0, baseBytes = 0, indexBytes = 0] = [read(1), read(1)].flatMap((pair) => [
    pair >> 4,
    pair & 15,
  ])
  const idBytes = version < 2 ? 2 : 4
  const inline = meta.find(({ name }) => name === 'idat')?.body
  let extents = 0
  let blanked = 0
  for (let items = read(idBytes); items > 0; items--) {
    const isMetadata = ids.has(read(idBytes))
    const source = version > 0 && (read(2) & 15) === 1 ? inline : file
    ensure(source && items < MOST_CHUNKS)
    read(2)
    const base = read(baseBytes)
    for (let left = read(2); left > 0; left--) {
      read(version > 0 ? indexBytes : 0)
      const start = base + read(offsetBytes)
      const extent = part(source, start, read(lengthBytes) || source.length - start)
      if (isMetadata) blanked += extent.fill(0).length
      ensure(++extents < MOST_CHUNKS && blanked <= file.length)
    }
  }
}

function clean(given: Buffer): Buffer {
  const file = Buffer.from(given)
  const top = boxesOf(file)
  if (top.some(({ name }) => name === 'moov')) {
    throw new StandinError('file-type', 'This is an animated AVIF image. Save it as WebP or GIF, or as a still image.')
  }
  const meta = boxesOf(find(top, 'meta').subarray(4))
  blankItems(disownMetadata(find(meta, 'iinf')), file, meta)
  blankAllBut(META_BOXES, meta)
  blankAllBut(TOP_BOXES, top)
  ensure(avif.recognises(file))
  return file
}

export const avif: Format = {
  name: 'AVIF',
  extension: 'avif',
  contentType: 'image/avif',
  recognises: (file) =>
    ascii(file, 4, 4) === 'ftyp' && /^(.{4})*?avi[fs]/s.test(ascii(file, 8, Math.min(file.readUInt32BE(0), 256) - 8)),
  clean,
}
