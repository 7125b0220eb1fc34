/** How `Link` and `Image` become elements. An island hydrates only if the sandbox and the browser agree on this. */

type Props = Record<string, unknown>

interface UrlObject {
  protocol?: string
  host?: string
  pathname?: string
  search?: string
  query?: string | Record<string, unknown>
  hash?: string
}

function prefixed(mark: string, text: string | undefined): string {
  return !text || text.startsWith(mark) ? (text ?? '') : mark + text
}

function formatUrl({ protocol, host, pathname = '', search, query = '', hash }: UrlObject): string {
  const pairs = (fields: Props): string[][] =>
    Object.entries(fields).flatMap(([name, values]) => [values].flat().map((value) => [name, String(value ?? '')]))
  const parameters = typeof query === 'string' ? query : new URLSearchParams(pairs(query)).toString()
  const origin = host ? `${protocol ? protocol.replace(/:?$/, ':') : ''}//${host}` : ''
  return origin + pathname + prefixed('?', search || parameters) + prefixed('#', hash)
}

/** The props of the `<a>` that a `Link` renders. */
export function anchorProps(link: Props): Props {
  const { href, as, prefetch, replace, scroll, shallow, passHref, locale, onNavigate, transitionTypes, ...rest } = link
  const target = as ?? href
  return {
    ...rest,
    href: typeof target === 'object' && target && !(target instanceof URL) ? formatUrl(target) : target,
  }
}

const FILL = { position: 'absolute', height: '100%', width: '100%', left: 0, top: 0, right: 0, bottom: 0 }

/** The props of the `<img>` that `next/image` renders. As with `unoptimized`, the address stays as it is. */
export function imageProps(image: Props): Props {
  const { src, width, height, fill, style, loading, priority, preload, decoding = 'async', ...others } = image
  const { sizes, quality, loader, unoptimized, placeholder, blurDataURL, overrideSrc, ...rest } = others
  const file = (typeof src === 'object' && src ? ((src as Props).default ?? src) : { src }) as Props
  const sized = width !== undefined || height !== undefined
  return {
    ...rest,
    loading: loading ?? (priority || preload ? undefined : 'lazy'),
    width: sized || fill ? width : file.width,
    height: sized || fill ? height : file.height,
    decoding,
    'data-nimg': fill ? 'fill' : '1',
    style: { ...(fill ? FILL : {}), color: 'transparent', ...(style as Props) },
    src: overrideSrc ?? file.src,
  }
}
