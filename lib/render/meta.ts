import { isObject, type JsonObject } from '../common/json.js'
import { didYouMean } from '../common/suggest.js'
import type { Budget } from './budget.js'
import { refuse, shown } from './refuse.js'
import type { PageMeta } from './types.js'
import { checkParses, checkUrl } from './urls.js'
import { warn } from './warnings.js'
import { words } from './words.js'

const MOST_ITEMS = 100

type Reader = (value: unknown, path: string) => unknown

const text: Reader = (value, path) => (typeof value === 'string' ? value : refuse(`${path} must be a string.`))

const address: Reader = (value, path) => {
  const url = text(value, path) as string
  checkUrl(url, path)
  // Next puts a slash in front of a relative address, after which these could start a hostname.
  if (/[\\\p{Cc}]/u.test(url)) refuse(`${path} has a backslash or a control character. Remove it.`)
  checkParses(url, path)
  return url
}

function listOf(read: Reader): Reader {
  return (value, path) => {
    const items = [value].flat()
    if (items.length > MOST_ITEMS) refuse(`${path} has more than ${MOST_ITEMS} items.`)
    return items.map((item, index) => read(item, `${path}[${index}]`))
  }
}

/** Drops any other value with a warning, because Next throws on a value that it does not know. */
function oneOf(values: string[]): Reader {
  return (value, path) => {
    if (values.includes(text(value, path) as string)) return value
    warn(path, () => `${path} "${shown(`${value}`)}" was dropped. It can be ${values.join(', ')}.`)
    return undefined
  }
}

/**
 * Reads an object with these fields. The reader returns undefined when no field is left, so that the host's own value
 * stays.
 */
function fields(readers: Record<string, Reader>): Reader {
  const known = Object.keys(readers)
  return (value, path) => {
    if (!isObject(value)) refuse(`${path} must be an object, with any of ${known.join(', ')}.`)
    for (const name of Object.keys(value).filter((each) => !known.includes(each))) {
      const field = `${path}.${shown(name)}`
      warn(field, () => `${field} was dropped.${didYouMean(name, known) || ` ${path} can set ${known.join(', ')}.`}`)
    }
    const entries = Object.entries(readers)
      .map(([name, read]) => [name, value[name] == null ? undefined : read(value[name], `${path}.${name}`)])
      .filter(([, read]) => read !== undefined)
    return entries.length > 0 ? Object.fromEntries(entries) : undefined
  }
}

function textOr(read: Reader): Reader {
  return (value, path) => (isObject(value) ? read : text)(value, path)
}

const flag: Reader = (value, path) => (typeof value === 'boolean' ? value : refuse(`${path} must be true or false.`))

const imageFields = fields({ url: address })

const image: Reader = (value, path) => {
  if (!isObject(value)) return address(value, path)
  return (imageFields(value, path) as { url: string } | undefined)?.url ?? refuse(`${path} needs a url.`)
}

const ROBOTS = words('index follow noarchive nocache noimageindex nosnippet notranslate')
const OPEN_GRAPH_TYPES = words(`website article book profile music.song music.album music.playlist music.radio_station
  video.movie video.episode video.tv_show video.other`)

const pageMeta = fields({
  title: textOr(fields({ absolute: text })),
  description: text,
  keywords: listOf(text),
  robots: textOr(fields(Object.fromEntries(ROBOTS.map((name) => [name, flag])))),
  alternates: fields({ canonical: address }),
  openGraph: fields({
    title: text,
    description: text,
    type: oneOf(OPEN_GRAPH_TYPES),
    url: address,
    siteName: text,
    images: listOf(image),
  }),
  twitter: fields({
    card: oneOf(['summary', 'summary_large_image']),
    title: text,
    description: text,
    images: listOf(image),
  }),
  icons: fields({ icon: address, apple: address }),
})

/** `given` is the entry's `meta`. It wins over `head`, which is what the tree's own elements say. */
export function readMeta(given: unknown, head: JsonObject, budget: Budget): PageMeta | null {
  if (given == null && Object.keys(head).length === 0) return null
  const meta: PageMeta = { ...(pageMeta(head, 'head') as PageMeta), ...(pageMeta(given ?? {}, 'meta') as PageMeta) }
  budget.spend(0, Buffer.byteLength(JSON.stringify(meta)))
  return meta
}
