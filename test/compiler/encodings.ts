const WINDOWS_1252: Record<string, number> = {
  '€': 0x80,
  '…': 0x85,
  '’': 0x92,
  '“': 0x93,
  '”': 0x94,
  '–': 0x96,
  œ: 0x9c,
}

const utf16 = (text: string) => Buffer.from(text, 'utf16le')

/** The ways in which editors save a text. */
export const SAVED_AS = {
  'UTF-8': (text: string) => Buffer.from(text),
  'UTF-8 with a byte-order mark': (text: string) => Buffer.from(`\uFEFF${text}`),
  'UTF-16 LE': (text: string) => utf16(`\uFEFF${text}`),
  'UTF-16 BE': (text: string) => utf16(`\uFEFF${text}`).swap16(),
  'UTF-16 LE without a mark': utf16,
  'UTF-16 BE without a mark': (text: string) => utf16(text).swap16(),
  CRLF: (text: string) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text: string) => Buffer.from(text.replaceAll('\n', '\r')),
}

export function windows1252(text: string) {
  return Buffer.from([...text].map((character) => WINDOWS_1252[character] ?? character.charCodeAt(0)))
}
