import { refuse, shown } from './refuse.js'

const SCHEME = /^([a-z][a-z\d+.-]*):/i
const LINK_SCHEMES = ['http', 'https', 'mailto', 'tel', 'sms']
/**
 * These `data:` URLs are safe as sources: a browser runs no script in an image, audio or video, not even in an SVG
 * image.
 */
const EMBEDDED_MEDIA = /^data:(image|audio|video)\//i

/** As a browser reads it: without leading control characters and spaces, and without tabs and line breaks. */
function normalised(url: string): string {
  return url.replace(/^[^!-\uffff]+|[\t\r\n]/g, '')
}

export function checkUrl(url: string, subject: string, { media = false } = {}): void {
  if (url[0] === '/') return
  const read = normalised(url)
  const scheme = SCHEME.exec(read)?.[1]?.toLowerCase()
  if (scheme === undefined || LINK_SCHEMES.includes(scheme) || (media && EMBEDDED_MEDIA.test(read))) return
  const allowed = [...LINK_SCHEMES.map((name) => `${name}:`), ...(media ? ['data:image/'] : [])].join(', ')
  refuse(`${subject} is a ${shown(scheme)}: address, which is not allowed. Use a path, or one of ${allowed}.`)
}

export function checkSourceSet(sources: string, subject: string): void {
  for (const word of sources.split(/\s+/)) checkUrl(word.replace(/^[\d.]*[wxh]?,+/, ''), subject, { media: true })
}

/**
 * Refuses an address on which Next's parser would throw. Both bases are tried, because `https:` alone is malformed only
 * on a site without TLS.
 */
export function checkParses(url: string, subject: string): void {
  if (URL.canParse(url, 'https://site.invalid') && URL.canParse(url, 'http://site.invalid')) return
  refuse(`${subject} is "${shown(url)}", which is not a valid address.`)
}
