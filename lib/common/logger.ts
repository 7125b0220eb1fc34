type Write = (fields: object, message: string) => void

/** The server's own log. Users' text goes in `fields`, never in `message`. */
export interface Logger {
  info: Write
  warn: Write
  error: Write
}
