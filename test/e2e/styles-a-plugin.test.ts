import { expect, test } from 'vitest'
import { hydrated, sharedDemo, useBrowser } from '../support/e2e.js'
import { pluginSource } from '../support/host.js'

const host = sharedDemo()
const open = useBrowser()

const TEAL = 'rgb(0, 128, 128)'
const styleOf = (page, selector, name) =>
  page.$eval(selector, (element, property) => getComputedStyle(element).getPropertyValue(property), name)

async function shopWith(component, fields = '', top = '') {
  const shop = await host.newTenant()
  await shop.install(pluginSource('styled', `login: { component: () => ${component} }`, fields, top))
  return shop
}

test.each([false, true])("a layered rule beats the host's class of the same name; isolated: %s", async (isolated) => {
  const shop = await shopWith(
    '<div className="grid roomy"><h1 id="own">Title</h1><p id="text">Text</p><Original /></div>',
    `isolated: ${isolated},
    css: '@layer a { :root { font-family: sans-serif } .grid { display: grid } .roomy { padding: 24px } }'`,
  )
  const page = await open(`${shop.origin}/login`)
  const [heading, text] = [await page.locator('#own').boundingBox(), await page.locator('#text').boundingBox()]
  expect([text.x, text.y > heading.y]).toEqual([heading.x, true])
  expect(await styleOf(page, '.roomy', 'padding-left')).toBe('24px')
  expect(await styleOf(page, '#own', 'font-family')).toBe(isolated ? 'sans-serif' : 'Georgia, serif')
  expect(await styleOf(page, '.panel h1', 'font-family')).toBe('Georgia, serif')
  expect(await styleOf(page, '.panel', 'padding-left')).toBe('32px')
})

test.each([true, false])('a <style> reaches only the plugin; with JavaScript: %s', async (javaScriptEnabled) => {
  const shop = await shopWith('<><style>{"h1, a { color: teal }"}</style><h1 id="own">Hi</h1><Original /></>')
  const page = await open(`${shop.origin}/login`, { javaScriptEnabled })
  if (javaScriptEnabled) await hydrated(page)
  expect(await styleOf(page, '#own', 'color')).toBe(TEAL)
  expect([await styleOf(page, '.panel h1', 'color'), await styleOf(page, '.brand', 'color')]).not.toContain(TEAL)
  expect(page.problems).toEqual([])
})

test('what a script styles later is scoped too, also in a portal', async () => {
  const shop = await shopWith(
    '<Tints />',
    "capabilities: ['browser'], isolated: true",
    `import { useEffect, useState } from 'react'
    import { createPortal } from 'react-dom'
    const Tints = island(() => {
      const [isOn, setOn] = useState(false)
      useEffect(() => {
        const [byRule, byText] = [0, 1].map(() => document.head.appendChild(document.createElement('style')))
        byRule.sheet.insertRule('a { order: 1 }')
        byText.innerHTML = 'a { z-index: 2 }'
        byText.firstChild.data += 'a { opacity: 0.5 }'
        setOn(true)
      }, [])
      return <p><style>{isOn ? 'a { color: teal }' : 'a { top: 3px }'}</style>{isOn && createPortal(<a id="far">Far</a>, document.body)}</p>
    })`,
  )
  const page = await open(`${shop.origin}/login`)
  await page.waitForSelector('#far')
  const look = (selector) =>
    Promise.all(['order', 'z-index', 'opacity', 'color', 'top'].map((name) => styleOf(page, selector, name)))
  expect(await look('#far')).toEqual(['1', '2', '0.5', TEAL, 'auto'])
  expect(await look('.brand')).toEqual(['0', 'auto', '1', 'rgb(38, 35, 31)', 'auto'])
  expect(page.problems).toEqual([])
})

test.each([
  ['@import', '<h1>Hi</h1>', `css: "@import url('https://fonts.example/css?w=4;7'); h1 { font-family: Inter }"`],
  [
    '<link>',
    '<><link rel="stylesheet" href="https://fonts.example/css?w=4;7" /><h1 style={{ fontFamily: "Inter" }}>Hi</h1></>',
    'description: "A font"',
  ],
])('a web font comes by %s from a granted host', async (_way, component, fields) => {
  await expect(shopWith(component, fields)).rejects.toThrow('font:fonts.example')
  const shop = await shopWith(component, `${fields}, capabilities: ['font:fonts.example']`)
  const page = await open('about:blank')
  await page.route('https://fonts.example/**', (route) =>
    route.fulfill({ contentType: 'text/css', body: '@font-face { font-family: Inter; src: local(Arial) }' }),
  )
  await page.goto(`${shop.origin}/login`)
  await hydrated(page)
  expect(await page.evaluate(() => [...document.fonts].map(({ family }) => family))).toContain('Inter')
  expect(await styleOf(page, 'h1', 'font-family')).toBe('Inter')
})
