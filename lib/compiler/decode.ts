import { isUtf8 } from 'node:buffer'
import type { ErrorCode, StandinError } from '../common/errors.js'
import { type Limits, limitError } from '../common/limits.js'
import { locator, refusal, START } from './diagnostics.js'

const EXTENSION = /\.(tsx|ts|jsx|js|mjs|html?)$/i

/** How files begin that people upload by mistake, read as Latin-1. */
const SIGNATURES: [start: string | RegExp, what: string][] = [
  ['PK\x03\x04', 'a zip archive or an office document'],
  ['PK\x05\x06', 'a zip archive'],
  ['\x1f\x8b', 'a gzip archive'],
  ['\x89PNG', 'a PNG image'],
  ['\xff\xd8\xff', 'a JPEG image'],
  [/^GIF8[79]a/, 'a GIF image'],
  [/^RIFF.{4}WEBP/s, 'a WebP image'],
  [/^\s*<(\?xml|svg)\s/, 'an SVG image or XML'],
  ['%PDF-', 'a PDF document'],
  ['{\\rtf', 'a rich text document'],
  ['\xd0\xcf\x11\xe0', 'an office document'],
]

const HTML_PAGE = /^\s*<(!doctype|html)\b/i

export function isHtmlFilename(filename: string): boolean {
  return /\.html?$/i.test(filename)
}

/**
 * Whether the name is that of a plugin's file, and not of a type declaration or of what editors and file managers leave
 * beside a file.
 */
export function isPluginFilename(filename: string): boolean {
  return EXTENSION.test(filename) && !/^[.#~]|\.d\.ts$/i.test(filename)
}

/** The text of an uploaded file. It is the same whatever encoding and line ends the file was saved with. */
export function decode(filename: string, bytes: Uint8Array, limits: Pick<Limits, 'fileBytes'>): string {
  const refuse = (code: ErrorCode, message: string, place = START): StandinError =>
    refusal(code, filename, [{ ...place, message }])
  if (bytes.length > limits.fileBytes) {
    throw limitError('fileBytes', limits.fileBytes, `${filename} has ${bytes.length} bytes`, { code: 'too-large' })
  }
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  const head = buffer.toString('latin1', 0, 64)
  const mistake = SIGNATURES.find(([start]) => (typeof start === 'string' ? head.startsWith(start) : start.test(head)))
  const isHtml = isHtmlFilename(filename)
  if (!isHtml && HTML_PAGE.test(head)) throw refuse('file-type', 'is an HTML page, not code. End its name in .html.')
  // A page may begin with a drawing, or with the declaration of XHTML.
  if (mistake && !(isHtml && /^\s*</.test(head)))
    throw refuse('file-type', `is ${mistake[1]}, not code. Upload the plugin's one source file, as plain text.`)
  if (!EXTENSION.test(filename)) {
    throw refuse('file-type', 'is not named like a plugin. End its name in .tsx, .ts, .jsx, .js, .mjs or .html.')
  }
  if (head.startsWith('\xff\xfe\0\0') || head.startsWith('\0\0\xfe\xff')) {
    throw refuse('file-encoding', 'is saved as UTF-32. Save it as UTF-8.')
  }

  const encoding = encodingOf(buffer, head)
  // Without `stream`, Node 20 reads Windows-1252 as Latin-1, which has no euro sign and no dashes.
  const decoder = new TextDecoder(encoding)
  const text = (decoder.decode(buffer, { stream: true }) + decoder.decode())
    .replace(/^\uFEFF+/, '')
    .replace(/\r\n?/g, '\n')
  if (text.includes('\0')) {
    const message = "holds binary data (a NUL character). Upload the plugin's source, as plain text."
    throw refuse('file-type', message, locator(text)(text.indexOf('\0')))
  }
  if (text.includes('\uFFFD') && !isIntact(buffer, encoding)) {
    const message = `has bytes that are not ${encoding.toUpperCase()}, unlike the rest. Retype this character and save the file as UTF-8.`
    throw refuse('file-encoding', message, locator(text)(text.indexOf('\uFFFD')))
  }
  if (!text.trim()) throw refuse('file-empty', 'is empty. Save the file, then upload it again.')
  return text
}

function encodingOf(buffer: Buffer, head: string): string {
  // Source code begins with ASCII, so UTF-16 without a byte-order mark shows by where its zeros are.
  if (/^(\xff\xfe|[^\0]\0[^\0]\0)/.test(head)) return 'utf-16le'
  if (/^(\xfe\xff|\0[^\0]\0[^\0])/.test(head)) return 'utf-16be'
  if (head.startsWith('\xef\xbb\xbf') || isUtf8(buffer)) return 'utf-8'
  // A file that is mostly UTF-8 is damaged. To read it as Windows-1252 would garble it silently.
  const nonAscii = buffer.toString().replace(/[ -~\s]+/g, '')
  const valid = nonAscii.replace(/\uFFFD+/g, '')
  return valid.length * 2 >= nonAscii.length ? 'utf-8' : 'windows-1252'
}

function isIntact(buffer: Buffer, encoding: string): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(buffer)
    return true
  } catch {
    return false
  }
}
