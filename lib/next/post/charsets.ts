/** Node reads every form as UTF-8, so a form that declares another charset is first written anew in UTF-8. */
import { MIMEType } from 'node:util'
import { StandinError } from '../../common/errors.js'

type Bytes = Uint8Array<ArrayBuffer>
/** Text in which each character stands for one byte, so that patterns can search it. */
type Binary = string
type Recode = (text: Binary) => Binary

const unchanged: Recode = (text) => text

function decoderOf(charset: string): TextDecoder {
  try {
    return new TextDecoder(charset)
  } catch {
    const shown = JSON.stringify(charset.slice(0, 40))
    throw new StandinError('bad-request', `The form declares the unknown charset ${shown}. Send it as UTF-8.`)
  }
}

function recoderOf(charset: string | null | undefined): Recode {
  const decoder = decoderOf(charset || 'utf-8')
  if (decoder.encoding === 'utf-8') return unchanged
  // Unless it streams, Node 20 reads windows-1252 as ISO-8859-1, which has no euro sign and no curly quotes.
  const decode = (bytes: Buffer): string => decoder.decode(bytes, { stream: true }) + decoder.decode()
  return (text) => Buffer.from(decode(Buffer.from(text, 'latin1'))).toString('latin1')
}

const unescaped = (text: string): Binary =>
  text.replaceAll('+', ' ').replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))

const escaped = (text: Binary): string => Buffer.from(text, 'latin1').toString('hex').replace(/../g, '%$&')

function recodeUrlEncoded(body: Binary, charset: string | null): Binary {
  const recode = recoderOf(charset ?? unescaped(/(?:^|&)_charset_=([^&]*)/i.exec(body)?.[1] ?? ''))
  if (recode === unchanged) return body
  const recodePair = (pair: string): string =>
    pair.replace(/^[^=]+|(?<==).+/gs, (text) => escaped(recode(unescaped(text))))
  return body.split('&').map(recodePair).join('&')
}

/** A part's own charset applies only to its text. Its name is in the form's charset, and a file is not recoded. */
function recodeMultipart(body: Binary, boundary: string, charset: string | null): Binary {
  const delimiter = `\r\n--${boundary}`
  const parts = `\r\n${body}`.split(delimiter).map((part) => {
    const end = part.indexOf('\r\n\r\n')
    return end < 0 ? { head: part, content: '' } : { head: part.slice(0, end + 4), content: part.slice(end + 4) }
  })
  const recode = recoderOf(charset ?? parts.find(({ head }) => /; *name="_charset_"/i.test(head))?.content)
  const recoded = parts.map(({ head, content }) => {
    const names = head.replace(/(?<=name=")[^"\r\n]+/gi, recode)
    if (/; *filename\*?=/i.test(head)) return names + content
    const own = /^content-type:.*?; *charset="?([^";\r\n]+)/im.exec(head)?.[1]
    return names + (own ? recoderOf(own) : recode)(content)
  })
  return recoded.join(delimiter).slice(2)
}

/** The charset is named by the `Content-Type`, or else by a field `_charset_`. An unknown one is a `bad-request`. */
export function formAsUtf8(bytes: Bytes, contentType: string): Bytes {
  const { essence, params } = new MIMEType(contentType)
  const body = Buffer.from(bytes).toString('latin1')
  const charset = params.get('charset')
  const recoded =
    essence === 'multipart/form-data'
      ? recodeMultipart(body, params.get('boundary') ?? '', charset)
      : recodeUrlEncoded(body, charset)
  return Buffer.from(recoded, 'latin1')
}
