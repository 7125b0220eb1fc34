/** Fonts are stored as they come, once their directory of tables has been found sound. Browsers check the tables. */
import { ascii, ensure, type Format, part } from './format.js'

/** Checks a directory whose entries have a table's name at 0, and its offset and length at `offsetAt`. */
function checkTables(file: Buffer, count: number, start: number, entryBytes: number, offsetAt: number): Buffer {
  const names = Array.from({ length: count }, (_, index) => {
    const entry = part(file, start + index * entryBytes, entryBytes)
    part(file, entry.readUInt32BE(offsetAt), entry.readUInt32BE(offsetAt + 4))
    return ascii(entry, 0, 4)
  })
  ensure(names.includes('cmap') && names.includes('head'))
  return file
}

const checkSfnt = (file: Buffer): Buffer => checkTables(file, file.readUInt16BE(4), 12, 16, 8)
const checkWoff = (file: Buffer): Buffer => checkTables(file, file.readUInt16BE(12), 44, 20, 4)

/** The tables of a WOFF2 file are compressed together, so only its header can be checked cheaply. */
function checkWoff2(file: Buffer): Buffer {
  ensure(file.readUInt32BE(8) === file.length && file.readUInt16BE(12) > 0)
  part(file, 48, file.readUInt32BE(20))
  return file
}

function font(name: string, signatures: string[], clean: Format['clean']): Format {
  const extension = name.toLowerCase()
  const recognises = (file: Buffer): boolean => signatures.includes(ascii(file, 0, 4))
  return { name, extension, contentType: `font/${extension}`, recognises, clean }
}

export const fonts = [
  font('WOFF2', ['wOF2'], checkWoff2),
  font('WOFF', ['wOFF'], checkWoff),
  font('TTF', ['\0\x01\0\0', 'true'], checkSfnt),
  font('OTF', ['OTTO'], checkSfnt),
]
