/** An `<iframe>` shows a page of a granted host, in a sandbox that keeps it from taking over the page around it. */
import type { Props } from './attributes.js'
import { refuse, shown } from './refuse.js'
import type { Element } from './tree.js'
import { readValue } from './values.js'
import { warn } from './warnings.js'
import { words } from './words.js'

/**
 * The sandbox flags that a frame may have. `allow-same-origin` lets it keep its own origin, which players and maps
 * need. That is safe because the origin is never the site's.
 */
const SANDBOX = words(`allow-scripts allow-same-origin allow-forms allow-popups allow-popups-to-escape-sandbox
  allow-presentation allow-storage-access-by-user-activation`)

/**
 * The features that a frame may be allowed. A browser would ask the visitor for any other, such as the camera, in the
 * name of the site.
 */
const FEATURES = words(`accelerometer autoplay clipboard-write encrypted-media fullscreen gyroscope payment
  picture-in-picture web-share`)

/** The address of a frame on another site. Undefined for a path, and for any scheme but http and https. */
export function frameUrl(src: string): URL | undefined {
  const url = URL.parse(src.trim().replace(/^\/\//, 'https://'))
  return url && /^https?:$/.test(url.protocol) && !url.username && !url.password ? url : undefined
}

function checkedSource(src: string, hosts: string[]): string {
  const url = frameUrl(src)
  if (!url) {
    const fix = 'Give the full address of a page on another site, like "https://video.example.com/embed/1".'
    refuse(`The src of <iframe> is "${shown(src)}". ${fix} To show the site's own page, use <Original />.`)
  }
  if (hosts.includes(url.host)) return url.href
  const fix = 'Add it to "capabilities". It is never given for an address of this site.'
  refuse(`An <iframe> of ${shown(url.host)} needs the capability "frame:${url.host}". ${fix}`)
}

function permitted(attribute: string, asked: string[], allowed: string[]): string[] {
  for (const word of asked.filter((each) => !allowed.includes(each))) {
    const subject = `"${shown(word)}" in the ${attribute} of <iframe>`
    warn(subject, () => `${subject} was dropped. A frame can have ${allowed.join(', ')}.`)
  }
  return allowed.filter((each) => asked.includes(each))
}

/**
 * The `<iframe>` to write, with a checked `src`, `sandbox` and `allow`. Its children are dropped, since no browser
 * shows them. `hosts` are the granted hosts.
 */
export function sandboxedFrame(given: Props, hosts: string[]): Element {
  const { src, sandbox, allow, dangerouslySetInnerHTML: _html, ...props } = given
  const text = (wire: unknown): string => `${readValue(wire ?? '')}`
  const features = text(allow)
    .split(';')
    .flatMap((rule) => rule.match(/\S+/) ?? [])
  const flags = sandbox == null ? SANDBOX : permitted('sandbox', text(sandbox).match(/allow-\S+/g) ?? [], SANDBOX)
  const fixed = {
    src: checkedSource(text(src), hosts),
    sandbox: flags.join(' '),
    ...(features.length > 0 && { allow: permitted('allow', features, FEATURES).join('; ') }),
  }
  return { tag: 'iframe', props, children: null, fixed }
}
