import { readFileSync } from 'node:fs'
import sharp from 'sharp'

/** It stands in each kind of metadata, so a file that lacks it has lost them all. */
export const PLACE = 'Hidden Cove'
export const PHOTO_FORMATS = ['jpeg', 'png', 'webp', 'avif'] as const

const XMP = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><location>${PLACE}</location></x:xmpmeta>`

/** 64 by 32 pixels, red on the left and blue on the right. With orientation 6 it is upright when the red is on top. */
export function photo(format: (typeof PHOTO_FORMATS)[number] | 'gif', orientation = 1, options = {}) {
  const pixels = Buffer.from(
    Array.from({ length: 64 * 32 }, (_, at) => (at % 64 < 32 ? [255, 0, 0] : [0, 0, 255])).flat(),
  )
  return sharp(pixels, { raw: { width: 64, height: 32, channels: 3 } })
    .withMetadata({ orientation })
    .withExifMerge({
      IFD0: { ImageDescription: PLACE },
      IFD3: { GPSLatitudeRef: 'N', GPSLatitude: '51/1 30/1 3230/100' },
    })
    .withXmp(XMP)
    .toFormat(format, options)
    .toBuffer()
}

/** With a comment, and with XMP in an application's extension. */
export async function taggedGif() {
  const plain = await photo('gif')
  const comment = `\x21\xfe${String.fromCharCode(PLACE.length)}${PLACE}\0`
  const trailer = Buffer.from([1, ...Array.from({ length: 256 }, (_, index) => 255 - index), 0])
  const tags = Buffer.from(`${comment}\x21\xff\x0bXMP DataXMP${XMP}`, 'latin1')
  return Buffer.concat([plain.subarray(0, -1), tags, trailer, plain.subarray(-1)])
}

export async function icon() {
  const image = await photo('png')
  const directory = Buffer.from('00000100010040200000010020000000000016000000', 'hex')
  directory.writeUInt32LE(image.length, 14)
  return Buffer.concat([directory, image])
}

export const WOFF2 = readFileSync('node_modules/next/dist/next-devtools/server/font/geist-latin.woff2')
export const TTF = readFileSync('node_modules/next/dist/compiled/@vercel/og/Geist-Regular.ttf')

export const LOGO =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 40"><circle cx="20" cy="20" r="18" fill="#b4532a"/></svg>'

/** Each part sets `ran` on the window, in a way of its own. */
export const SCRIPTED_SVG = `<?xml version="1.0"?>
<?xml-stylesheet type="text/xsl" href="#x"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:l="http://www.w3.org/1999/xlink" xmlns:h="http://www.w3.org/1999/xhtml"
  width="40" height="20" onload="ran = 1">
  <script>ran = 2</script><h:script>ran = 3</h:script>
  <foreignObject><h:iframe srcdoc="&lt;script>top.ran = 4&lt;/script>"/></foreignObject>
  <a l:href="java&#9;script:ran = 5"><set attributeName="href" to="javascript:ran = 6"/><rect width="40" height="20" fill="red"/></a>
  <title xmlns="http://www.w3.org/1999/xhtml"><![CDATA[</title><script>ran = 7</script>]]></title>
</svg>`
