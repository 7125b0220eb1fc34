import { sha256 } from '../common/hash.js'
import type { Asset } from './types.js'

/** SVG is left out on purpose: opened by its own URL on the tenant's origin, it could run script. */
const EMBEDDABLE: [declared: RegExp, contentType: string, extension: string][] = [
  [/^image\/png$/, 'image/png', 'png'],
  [/^image\/jpe?g$/, 'image/jpeg', 'jpg'],
  [/^image\/gif$/, 'image/gif', 'gif'],
  [/^image\/webp$/, 'image/webp', 'webp'],
  [/^image\/avif$/, 'image/avif', 'avif'],
  [/^image\/(x-icon|vnd\.microsoft\.icon)$/, 'image/x-icon', 'ico'],
  [/^(font\/|application\/(x-)?font-)woff2$/, 'font/woff2', 'woff2'],
  [/^(font\/|application\/(x-)?font-)woff$/, 'font/woff', 'woff'],
  [/^(font\/|application\/(x-)?font-)(ttf|truetype)$/, 'font/ttf', 'ttf'],
  [/^(font\/|application\/(x-)?font-)(otf|opentype)$/, 'font/otf', 'otf'],
]

const DATA_URL = /^data:([\w.+/-]+)(?:;charset=[\w-]+)?;base64,([\w+/=\s]+)$/i

export function createAsset(content: Uint8Array, contentType: string, extension: string): Asset {
  return { name: `${sha256(content).slice(0, 32)}.${extension}`, contentType, content }
}

/** Collects the images and fonts of `data:` URLs. */
export class Embedded {
  readonly #base: string
  readonly #assets = new Map<string, Asset>()

  constructor(assetBase: string) {
    this.#base = assetBase
  }

  get assets(): Asset[] {
    return [...this.#assets.values()]
  }

  /** The URL to use instead of this one, or undefined when it is to stay as it is. */
  extract(url: string): string | undefined {
    const [, declared = '', base64 = ''] = DATA_URL.exec(url) ?? []
    const type = EMBEDDABLE.find(([pattern]) => pattern.test(declared.toLowerCase()))
    if (!type) return undefined
    const asset = createAsset(Buffer.from(base64, 'base64'), type[1], type[2])
    this.#assets.set(asset.name, asset)
    return this.#base + asset.name
  }
}
