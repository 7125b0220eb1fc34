/** Does what the manual's first steps say, with their own commands, files and labels, on the demo as it ships. */
import { expect, test } from 'vitest'
import { workspace } from '../support/command.js'
import { shown, useBrowser, useHost } from '../support/e2e.js'
import { filesOf, sectionOf } from '../support/manual.js'

const host = useHost({ examples: true })
const open = useBrowser()
const SOON = { timeout: 60_000 }

const walkThrough = (page, heading) => sectionOf(page, heading).replaceAll(':3000', `:${host.port}`)
const acmePage = async (path) => shown(await host.tenant('acme').fetch(path))

test("an author's first plugin is previewed, made live and rolled back", async () => {
  const text = walkThrough('docs/plugins.md', 'Your first plugin')
  const [login, create, check, dev, push, rollback, ...more] = [...text.matchAll(/^npx standin (.*)$/gm)].map(
    ([, line]) => line.split(' '),
  )
  expect(more).toEqual([])
  const folder = workspace()
  await folder.must(login, { input: `${host.demoPassword()}\n` })
  await folder.must(create)
  const files = filesOf('docs/plugins.md')
  expect(Object.keys(files).map(folder.has)).toEqual([true])
  folder.write(files)
  await folder.must(check)

  const previewing = folder.start(dev)
  const link = () => (previewing.output.stdout + previewing.output.stderr).match(/http\S+standin-preview=\S+\s/)?.[0]
  await expect.poll(link, SOON).toBeDefined()
  await (await open(link())).getByRole('heading', { name: 'Our range' }).waitFor()
  expect(await acmePage('/products')).not.toContain('Our range')
  await previewing.interrupt()

  await folder.must(push)
  const live = await open(text.match(/^http\S+/m)[0])
  const heading = live.getByRole('heading', { name: text.match(/\*\*(.*?)\*\*/)[1] })
  expect(await heading.evaluate((node) => getComputedStyle(node).color)).toBe('rgb(0, 128, 128)')
  expect(await live.locator('section a[href^="/products/"]').count()).toBeGreaterThan(0)
  await folder.must(rollback)
  expect(await acmePage('/products')).not.toContain('Our range')
})

test("an admin's first plugin is previewed, made live and rolled back", async () => {
  const [steps] = walkThrough('docs/admins.md', 'Put a plugin on your site').match(/^1\. .*?\n\n/ms)
  const [plugins, preview, setting, publish, makeLive, rollBack, ...more] = [...steps.matchAll(/\*\*(.*?)\*\*/g)].map(
    ([, label]) => label,
  )
  expect(more).toEqual([])
  const [[name, source]] = Object.entries(filesOf('docs/admins.md'))

  const page = await open(steps.match(/http[^\s,]+/)[0])
  await page.getByLabel('Email').fill(steps.match(/`(\S+@\S+)`/)[1])
  await page.getByLabel('Password', { exact: true }).fill(host.demoPassword())
  await page.keyboard.press('Enter')
  await page.getByRole('navigation').getByRole('link', { name: plugins }).click()
  await page.locator('[type=file]').setInputFiles({ name, mimeType: '', buffer: Buffer.from(source) })
  await page.getByRole('link', { name: `${preview} sale` }).click()
  await page.frameLocator('[title="The preview"]').getByText('The sale starts soon').waitFor()
  await page.getByLabel(setting).fill('Half price today')
  await page.frameLocator('[title="The preview"]').getByText('Half price today').waitFor()
  await page.getByRole('button', { name: publish, exact: true }).click()
  await page.getByRole('button', { name: makeLive }).click()
  await expect.poll(() => acmePage('/'), SOON).toContain('Half price today')
  await page.getByRole('button', { name: rollBack }).click()
  await expect.poll(() => acmePage('/'), SOON).not.toContain('Half price today')
})
