import { expect, test } from 'vitest'
import { pluginSource } from '../../support/host.js'
import { press, scripted, visit } from './visit.js'

const FRAGILE = pluginSource(
  'fragile',
  `page: {
    action: () => 'Sent',
    component: ({ request, result }) => (
      <>
        <Host.Fragile breaks={request.query.get('breaks') ?? ''} />
        {[1, 2, 3, 4, 5, 6].map((key) => <Host.Fragile key={key} breaks="" />)}
        <Form><button>Send</button>{result}</Form>
      </>
    ),
  }`,
)

const to = (target) => `{ component: ({ request }) => redirect(${target}) }`

export function brokenPages(shopWith, open) {
  const places = ['server', 'async', 'client', 'object', 'browser', 'effect']
  test.each(
    places.flatMap((place) => [
      [place, true],
      [place, false],
    ]),
  )('a host component that breaks (%s) costs the page no more than itself, with JavaScript %s', async (place, isOn) => {
    const shop = await shopWith(FRAGILE)
    expect((await shop.fetch(`/page?breaks=${place}`)).status).toBe(200)
    const page = await visit(open, `${shop.origin}/page?breaks=${place}`, isOn)
    if (isOn) await page.locator(`[data-breaks=${place}]`).waitFor({ state: 'detached' })
    await press(page, 'Send')
    await page.getByText('Sent').waitFor()
    expect(await page.locator('[data-breaks=""] button:visible').count()).toBe(6)
  })

  test('a host component that does not break hydrates as it was rendered', async () => {
    const page = await visit(open, `${(await shopWith(FRAGILE)).origin}/page`)
    await page.getByRole('button', { name: 'Clicks 0' }).last().click()
    const button = page.getByRole('button', { name: 'Clicks 1' })
    expect(await button.getAttribute('data-id')).toBe(await button.getAttribute('id'))
    expect(page.problems).toEqual([])
  })

  const LOOPS = [
    ['two overrides', `page: ${to("'/other'")}, other: ${to("'/page'")}`],
    ['three overrides', `page: ${to("'/other'")}, other: ${to("'/pay'")}, pay: ${to("'/page'")}`],
    ['a query that grows', `page: ${to("'/page?n=' + (Number(request.query.get('n')) + 1)")}`],
    ["a host's page", `page: ${to("'/back'")}`],
    ["a host's page that streams", `page: ${to("'/late'")}`],
    ["the host's proxy", `page: ${to("'/members'")}`],
    ["the host's configuration", `page: ${to("'/moved'")}`],
  ]
  test.each(LOOPS.flatMap(([what, points]) => ['address', 'link'].map((by) => [what, by, points])))(
    'a round of redirects through %s, entered by %s, ends on an original',
    async (_what, by, points) => {
      const shop = await shopWith(pluginSource('round', points))
      const page = await open(shop.origin + (by === 'link' ? '/plain' : '/page'))
      if (by === 'link') {
        await scripted(page)
        await page.getByRole('link', { name: 'To page' }).click()
      }
      await page.getByRole('heading', { name: 'The original' }).waitFor()
      expect(await shop.logs()).toContainEqual(
        expect.objectContaining({ code: 'redirect-refused', message: expect.stringMatching(/without end.*\/page → /) }),
      )
    },
  )

  test('a navigation is not sent into a round even once, and follows a redirect that ends', async () => {
    const navigateWith = async (points) =>
      (await (await shopWith(pluginSource('round', points))).fetch('/page?_rsc', { headers: { rsc: '1' } })).text
    const round = await navigateWith(`page: ${to("'/moved'")}`)
    expect(round).toContain('The original')
    expect(round).not.toContain('NEXT_REDIRECT')
    expect(await navigateWith(`page: ${to("'/plain'")}`)).toContain('NEXT_REDIRECT;replace;/plain')
  })

  test('a redirect that ends works however often it is followed', async () => {
    const shop = await shopWith(pluginSource('onward', `page: ${to("'/other'")}, other: ${to("'/plain'")}`))
    for (let time = 0; time < 21; time++) {
      expect((await shop.fetch('/page')).headers.location).toBe('/other')
      expect((await shop.fetch('/other')).headers.location).toBe('/plain')
    }
    expect(await shop.logs()).toEqual([])
  })
}
