/** All output passes through here. Much of it is tenants' text, which must not be able to steer a terminal. */

export interface Report {
  /** What `--json` prints. */
  json: object
  /** What a person is shown. */
  lines: string[]
  /** Shown to a person on standard error, so that they stay out of a pipe. */
  faults?: string[]
  exitCode?: number
}

export interface OutputOptions {
  json?: boolean
}

/** Control characters other than the tab, line separators, and the marks that reorder text. */
const UNPRINTABLE = /(?!\t)[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu

/** The escapes are JSON's, so JSON text stays valid and means the same. */
export function printable(line: string): string {
  return line.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

function write(stream: NodeJS.WriteStream, lines: string[]): void {
  if (lines.length) stream.write(lines.map((line) => `${printable(line)}\n`).join(''))
}

export function print({ json, lines, faults = [] }: Report, options: OutputOptions): void {
  write(process.stdout, options.json ? [JSON.stringify(json)] : lines)
  if (!options.json) write(process.stderr, faults)
}

export function warn(line: string): void {
  write(process.stderr, [line])
}

export function indent(text: string, by = '  '): string[] {
  return text.split('\n').map((line) => by + line)
}

export function table(header: string[], rows: string[][]): string[] {
  const cells = [header, ...rows].map((row) => row.map(printable))
  const widths = header.map((_, column) => cells.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0))
  return cells.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  )
}

export function count(number: number, noun: string, plural = `${noun}s`): string {
  return `${number} ${number === 1 ? noun : plural}`
}
