/** Each row is something that people paste, words of its refusal, and what they get by doing as those words say. */
import { expect, test } from 'vitest'
import { inspect } from './support.js'

const file = (top, jsx, fields = '') => `${top}
export default { name: 'a', ${fields} points: { account: { component: (props) => <>${jsx}</> } } }`

const BROWSER = "capabilities: ['browser'],"
const FONT = `capabilities: ['font:fonts.googleapis.com'],
  css: '@import url("https://fonts.googleapis.com/css2?family=Inter"); p { font-family: Inter }',`
const navigation = (name) => `import { ${name} } from 'next/navigation'`

test.each([
  ['next/router', 'usePathname', file(navigation('useRouter, usePathname'), '{useRouter() && usePathname()}')],
  ['next/legacy/image', '"next/image"', file("import Image from 'next/image'", '<Image fill src="/a.png" alt="" />')],
  ['next/form', '<form action="/search">', file('', '<form action="/search"><input name="q" /></form>')],
  ['next/headers', 'request.headers', file('', "{props.request.headers.get('user-agent').length}{props.user.id}")],
  ['next/server', 'redirect()', file("import { redirect } from 'standin/plugin'", "{redirect('/login')}")],
  ['next/document', '"next/head"', file("import Head from 'next/head'", '<Head><title>A</title></Head>')],
  ['next/error', 'notFound()', file(navigation('notFound'), '{notFound()}')],
  ['next/font/google', '"font:fonts.googleapis.com"', file('', '<p />', FONT)],
  ['next/og', 'Remove it', file('', '')],
])('%s is refused with a fix that passes', async (module, advice, mended) => {
  const { message } = await inspect(file(`import * as all from '${module}'`, '{all.a}')).catch((error) => error)

  expect(message).toContain(advice)
  expect(message).not.toContain('standin pack')
  expect((await inspect(mended)).warnings).toEqual([])
})

const script = '<script src="https://cdn.example/a.js"></script>'
const frame = '<iframe src="https://video.example.com/1" />'
const next = "import Script from 'next/script'; import Head from 'next/head'; import { island } from 'standin/plugin'"
const loaded = '<Script src="https://cdn.example/a.js" onLoad={() => {}} />'

test.each([
  [script, '', '"browser"', file('', script, BROWSER)],
  [`<p dangerouslySetInnerHTML={{ __html: '${script}' }} />`, BROWSER, 'as an element', file('', script, BROWSER)],
  [frame, '', '"frame:video.example.com"', file('', frame, "capabilities: ['frame:video.example.com'],")],
  [
    '<embed src="https://video.example.com/1" />',
    '',
    '<iframe>',
    file('', frame, "capabilities: ['frame:video.example.com'],"),
  ],
  [loaded, BROWSER, 'into an island', file(`${next}; const Map = island(() => ${loaded})`, '<Map />', BROWSER)],
  ['<Head><p>a</p></Head>', '', 'beside it', file(next, '<Head /><p>a</p>')],
  ['<template><p>a</p></template>', '', 'hidden', file('', '<div hidden><p>a</p></div>')],
])('%s is refused with a fix that passes', async (jsx, fields, advice, mended) => {
  await expect(inspect(file(next, jsx, fields))).rejects.toThrow(advice)
  expect((await inspect(mended)).warnings).toEqual([])
})
