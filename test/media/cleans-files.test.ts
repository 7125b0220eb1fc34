import sharp from 'sharp'
import { describe, expect, test } from 'vitest'
import { readMediaFile } from '../../lib/media/read-file.js'
import { icon, LOGO, PHOTO_FORMATS, PLACE, photo, SCRIPTED_SVG, TTF, taggedGif, WOFF2 } from './files.js'

const read = (file: Buffer | string, name = 'file.bin') => readMediaFile(name, Buffer.from(file))
const pixels = (file: Buffer | string) => sharp(Buffer.from(file), { autoOrient: true }).raw().toBuffer()

describe.each(PHOTO_FORMATS)('a %s photo', (format) => {
  test.each([1, 3, 6, 8])(
    'with orientation %i loses its tags, and keeps its pixels and its way up',
    async (orientation) => {
      const given = await photo(format, orientation)
      expect((await sharp(given).metadata()).exif?.includes(PLACE)).toBe(true)
      const { content, contentType } = read(given)
      const { exif, xmp } = await sharp(content).metadata()
      expect([contentType, content.includes(PLACE), xmp]).toEqual([`image/${format}`, false, undefined])
      expect(exif?.length ?? 0).toBeLessThanOrEqual(32)
      expect((await pixels(content)).equals(await pixels(given))).toBe(true)
    },
  )

  test('is refused when it is cut short', async () => {
    const given = await photo(format)
    expect(() => read(given.subarray(0, -30))).toThrow('damaged or cut short')
  })
})

test('a progressive JPEG keeps its colour profile, and loses its comment and the second picture behind it', async () => {
  const first = await photo('jpeg', 6, { progressive: true })
  const comment = Buffer.from(`\xff\xfe\0${String.fromCharCode(PLACE.length + 2)}${PLACE}`, 'latin1')
  const { content } = read(Buffer.concat([first.subarray(0, 2), comment, first.subarray(2), await photo('jpeg')]))
  expect(content.includes(PLACE)).toBe(false)
  expect((await sharp(content).metadata()).icc).toBeDefined()
  expect((await pixels(content)).equals(await pixels(first))).toBe(true)
})

test('a GIF, an icon and a photo inside an SVG lose their tags too', async () => {
  const gif = await taggedGif()
  expect(read(gif).content.includes(PLACE)).toBe(false)
  expect((await pixels(read(gif).content)).equals(await pixels(gif))).toBe(true)
  const clean = read(await photo('png')).content
  expect(
    read(await icon())
      .content.subarray(22)
      .equals(clean),
  ).toBe(true)
  const embedded = `<svg><metadata>${PLACE}</metadata><!-- ${PLACE} --><image href="data:image/jpeg;base64,${(await photo('png')).toString('base64')}"/></svg>`
  expect(String(read(embedded).content)).toBe(
    `<svg xmlns="http://www.w3.org/2000/svg"><image href="data:image/png;base64,${clean.toString('base64')}"></image></svg>`,
  )
})

test('an SVG keeps only what draws', () => {
  expect(String(read(SCRIPTED_SVG).content).replace(/>\s+</g, '><')).toBe(
    '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><a><rect width="40" height="20" fill="red"></rect></a>' +
      '<title>&#60;/title&#62;&#60;script&#62;ran = 7&#60;/script&#62;</title></svg>',
  )
})

test("an SVG with a drawing program's entities, styles and notes looks as it did, in UTF-16 too", async () => {
  const drawn = `<?xml version="1.0"?><!-- Generator --><!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [
      <!ENTITY ns_svg "http://www.w3.org/2000/svg"> <!ENTITY st0 "fill:#0a0;"> ]>
    <svg xmlns="&ns_svg;" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:ink="urn:ink" ink:file="/home/ann" width='40' height='40'>
      <ink:view/><style><![CDATA[ g > .a { fill: url("#fade") } ]]></style>
      <linearGradient id="fade"><stop stop-color="red"/><stop offset="1" stop-color="blue"/></linearGradient>
      <g><rect class="a" id="box" width="20" height="20"/></g><use xlink:href="#box" x="20"/><circle cy="30" r="9" style="&st0;"/>
    </svg>`
  const { content } = read(drawn)
  expect(content.includes('/home/ann')).toBe(false)
  expect((await pixels(content)).equals(await pixels(drawn))).toBe(true)
  expect(read(Buffer.from(`\ufeff${drawn}`, 'utf16le')).content).toEqual(content)
})

test('the content decides the type, and the name is made safe', () => {
  expect(read(WOFF2, 'logo.png')).toMatchObject({ contentType: 'font/woff2', content: WOFF2 })
  expect(read(TTF).contentType).toBe('font/ttf')
  expect(read(LOGO, '..\\../Café "logo" (2).HTML').name).toMatch(/^cafe-logo-2-[\da-f]{24}\.svg$/)
  expect(read(LOGO, 'ロゴ.svg').name).toMatch(/^file-/)
})

test.each([
  ['', 'file-empty', 'empty'],
  ['Hello', 'file-type', 'no image or font'],
  ['%PDF-1.7', 'file-type', 'no image or font'],
  [`<!doctype html><body>${LOGO}`, 'file-type', 'no image or font'],
  [`<div>${LOGO}</div>`, 'file-type', 'SVG file is damaged'],
  ['GIF89a<script>ran = 1</script>', 'file-type', 'GIF file is damaged'],
  ['true, but no font', 'file-type', 'TTF file is damaged'],
  ['\0\0\0\x18ftypheic\0\0\0\0mif1heic', 'file-type', 'Save it as a JPEG'],
  ['<!DOCTYPE svg [<!ENTITY x SYSTEM "other.txt">]><svg>&x;</svg>', 'file-type', 'damaged'],
  [`<!DOCTYPE svg [<!ENTITY x "${'x'.repeat(9000)}">]><svg>${'&x;'.repeat(9000)}</svg>`, 'file-type', 'damaged'],
  [`<svg>${'<g/>'.repeat(100_001)}</svg>`, 'file-type', 'Save it as a PNG'],
  [`<svg>${'>'.repeat(200_001)}</svg>`, 'file-type', 'Save it as a PNG'],
])('refuses file %#', (file, code, message) => {
  expect(() => read(file)).toThrow(expect.objectContaining({ code, message: expect.stringContaining(message) }))
})
