import { isObject } from '../common/json.js'
import { didYouMean } from '../common/suggest.js'
import type { Budget } from './budget.js'
import { refuse, shown } from './refuse.js'
import type { PageMeta } from './types.js'
import { checkParses, checkUrl } from './urls.js'

const MOST_ITEMS = 100

type Reader = (value: unknown, path: string) => unknown

const text: Reader = (value, path) => (typeof value === 'string' ? value : refuse(`${path} must be a string.`))

const address: Reader = (value, path) => {
  const url = text(value, path) as string
  checkUrl(url, path)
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

function fields(readers: Record<string, Reader>): Reader {
  const known = Object.keys(readers)
  return (value, path) => {
    if (!isObject(value)) refuse(`${path} must be an object, such as { title: 'Welcome' }.`)
    const unknown = Object.keys(value).find((name) => !known.includes(name))
    if (unknown !== undefined) {
      refuse(
        `${path} cannot set "${shown(unknown)}".${didYouMean(unknown, known) || ` It can set ${known.join(', ')}.`}`,
      )
    }
    const given = Object.entries(readers).filter(([name]) => value[name] != null)
    return Object.fromEntries(given.map(([name, read]) => [name, read(value[name], `${path}.${name}`)]))
  }
}

const pageMeta = fields({
  title: text,
  description: text,
  keywords: listOf(text),
  robots: text,
  openGraph: fields({ title: text, description: text, images: listOf(address) }),
})

export function readMeta(given: unknown, budget: Budget): PageMeta | null {
  if (given == null) return null
  const meta = pageMeta(given, 'meta') as PageMeta
  budget.spend(0, Buffer.byteLength(JSON.stringify(meta)))
  return meta
}
