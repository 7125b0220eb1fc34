import type { Metadata, ResolvedMetadata } from 'next'
import type { PageMeta } from '../../render/types.js'

type Fields = Record<string, unknown>

/** What the robots' rule `none` means. */
const NONE = { index: false, follow: false }

/** Resolves an address as Next does: `./a` is below the page, and any other relative one starts at the site's root. */
function absolute(address: string, page: URL): string {
  if (URL.canParse(address)) return address
  const folder = address.startsWith('./') ? page.pathname : ''
  const path = `/${folder}/${address}`.replace(/^[^?#]*/, (segments) => segments.replace(/\/+/g, '/'))
  const { origin, pathname, search, hash } = new URL(path, page)
  return origin + (address === './' ? page.pathname : pathname) + search + hash
}

/** Robots' rules as fields, from either form in which Next takes them. */
function robotFields(robots: unknown): Fields {
  if (typeof robots !== 'string') return { ...(robots as Fields | null) }
  const rules = robots.split(',').map((rule): [string, unknown] => {
    const [name = '', ...value] = rule.trim().split(':')
    if (value.length) return [name, value.join(':').trim()]
    return /^no(index|follow)$/.test(name) ? [name.slice(2), false] : [name, true]
  })
  return Object.fromEntries(rules.flatMap((rule) => (rule[0] === 'none' ? Object.entries(NONE) : [rule])))
}

/**
 * The page's metadata with a plugin's `meta` laid over it, field by field. Next lets a page's `openGraph`, and its other
 * groups, replace those of the layouts whole, so a group that the page lacks starts from what it inherits.
 */
export function mergeMeta(own: Metadata, inherited: ResolvedMetadata, meta: PageMeta, page: URL): Metadata {
  const { alternates, openGraph, twitter, robots, ...plain } = meta
  function over(group: 'alternates' | 'openGraph' | 'twitter', fields: Fields): Fields {
    if (own[group] !== undefined) return { ...own[group], ...fields }
    // Next uses an image file beside the page unless `images` is an own property. That file must win over an inherited
    // image, so the inherited one goes on the prototype.
    const { images, ...rest }: Fields = { ...inherited[group] }
    return Object.assign(Object.create({ images }), rest, fields)
  }
  const merged: Fields = { ...own, ...plain }

  if (alternates?.canonical) {
    merged.alternates = over('alternates', { canonical: absolute(alternates.canonical, page) })
  }
  if (openGraph) {
    const { url, images } = openGraph
    merged.openGraph = over('openGraph', {
      ...openGraph,
      ...(url && { url: absolute(url, page) }),
      ...(images && { images: images.map((image) => absolute(image, page)) }),
    })
  }
  if (twitter) {
    const images = twitter.images?.map((image) => absolute(image, page))
    merged.twitter = over('twitter', { ...twitter, ...(images && { images }) })
  }
  if (robots) {
    const { basic, googleBot } = inherited.robots ?? {}
    const host = own.robots === undefined ? { ...robotFields(basic), googleBot } : robotFields(own.robots)
    merged.robots = typeof robots === 'string' && !host.googleBot ? robots : { ...host, ...robotFields(robots) }
  }
  return merged as Metadata
}
