export const CODE_TYPES = ['.tsx', '.ts', '.jsx', '.js', '.mjs']
export const FILE_TYPES = [...CODE_TYPES, '.html', '.htm']

/** A file's text, to show beside the server's diagnostics. Empty when it is not text. The server gets the raw bytes. */
export async function fileText(file: Blob): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer())
  const [first, second] = bytes
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return new TextDecoder('utf-16le').decode(bytes)
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return new TextDecoder('utf-16be').decode(bytes)
  if (bytes.includes(0)) return ''
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    return new TextDecoder('windows-1252').decode(bytes)
  }
}
