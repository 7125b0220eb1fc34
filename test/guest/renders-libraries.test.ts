// Slow: it bundles and compiles whole component libraries.
import { build } from 'esbuild'
import { expect, test } from 'vitest'
import { page, useRenderer } from '../support/render.js'
import { expectAsReact, expectIslandAsReact, silenceReact } from './real-react.js'

const renderer = useRenderer()
silenceReact()

/** One file with its libraries inside and its JSX intact, so that the JSX is hoisted. */
async function packed(contents) {
  const { outputFiles } = await build({
    stdin: { contents, loader: 'tsx', resolveDir: import.meta.dirname },
    bundle: true,
    write: false,
    format: 'esm',
    jsx: 'preserve',
    external: ['react', 'react-dom', 'react/jsx-runtime', 'standin/plugin'],
    define: { 'process.env.NODE_ENV': '"production"' },
  })
  return outputFiles[0].text
}

const BUTTON = `
import { cva } from 'class-variance-authority'
import clsx from 'clsx'
import { Check, ChevronDown, ShoppingCart } from 'lucide-react'
import { Slot } from 'radix-ui'
const button = cva('button', { variants: { tone: { plain: 'plain', loud: 'loud' } }, defaultVariants: { tone: 'plain' } })
function Button({ asChild, tone, className, ...props }) {
  const Tag = asChild ? Slot.Root : 'button'
  return <Tag data-slot="button" className={clsx(button({ tone }), className)} {...props} />
}`

const LAYOUT = `<main>
  <Tabs.Root defaultValue="one">
    <Tabs.List><Tabs.Trigger value="one">One</Tabs.Trigger><Tabs.Trigger value="two">Two</Tabs.Trigger></Tabs.List>
    <Tabs.Content value="one"><p>First {1}</p></Tabs.Content>
    <Tabs.Content value="two">Second</Tabs.Content>
  </Tabs.Root>
  <Accordion.Root type="single" defaultValue="a">
    {['a', 'b'].map((item) => (
      <Accordion.Item key={item} value={item}>
        <Accordion.Header><Accordion.Trigger>{item} <ChevronDown /></Accordion.Trigger></Accordion.Header>
        <Accordion.Content>About {item}</Accordion.Content>
      </Accordion.Item>
    ))}
  </Accordion.Root>
  <Dialog.Root><Dialog.Trigger asChild><Button>Open</Button></Dialog.Trigger><Dialog.Portal><Dialog.Content /></Dialog.Portal></Dialog.Root>
  <DropdownMenu.Root><DropdownMenu.Trigger asChild><span className="menu">Menu</span></DropdownMenu.Trigger></DropdownMenu.Root>
  <Tooltip.Provider><Tooltip.Root><Tooltip.Trigger>?</Tooltip.Trigger></Tooltip.Root></Tooltip.Provider>
  <NavigationMenu.Root><NavigationMenu.List><NavigationMenu.Item><NavigationMenu.Link href="/">Home</NavigationMenu.Link></NavigationMenu.Item></NavigationMenu.List></NavigationMenu.Root>
  <ScrollArea.Root><ScrollArea.Viewport>Long</ScrollArea.Viewport><ScrollArea.Scrollbar /></ScrollArea.Root>
  <Avatar.Root><Avatar.Image src="/a.png" /><Avatar.Fallback>AB</Avatar.Fallback></Avatar.Root>
  <AspectRatio.Root ratio={16 / 9}><img src="/a.png" alt="" /></AspectRatio.Root>
  <Progress.Root value={40}><Progress.Indicator /></Progress.Root>
  <Separator.Root />
</main>`
const LAYOUT_IMPORTS = `${BUTTON}
import { Accordion, AspectRatio, Avatar, Dialog, DropdownMenu, NavigationMenu, Progress, ScrollArea, Separator, Tabs, Tooltip } from 'radix-ui'`

test('a button of class-variance-authority, clsx, lucide and Slot', async () => {
  const jsx = `<div>
    <Button tone="loud" className={{ wide: true }}><ShoppingCart size={16} /> Add</Button>
    <Button asChild style={{ margin: 2 }}><a href="/cart" className="link" style={{ top: 1 }}><Check /> {data.count} items</a></Button>
  </div>`

  const html = await expectAsReact(renderer, await packed(page(jsx, BUTTON)), { count: 3 })

  expect(html).toContain('class="button plain link" style="margin:2px;top:1px"')
})

test('a page of Radix primitives', async () => {
  const html = await expectAsReact(renderer, await packed(page(LAYOUT, LAYOUT_IMPORTS)))

  expect(html).toContain('role="tablist"')
  expect(html).toContain('[data-radix-scroll-area-viewport]')
})

test('a form of Radix controls, whose handlers are dropped with a warning', async () => {
  const imports = `${BUTTON}
  import { Checkbox, Label, RadioGroup, Select, Slider, Switch, ToggleGroup } from 'radix-ui'`
  const jsx = `<form method="post">
    <Label.Root htmlFor="gift">Gift</Label.Root>
    <Checkbox.Root id="gift" name="gift" defaultChecked><Checkbox.Indicator><Check /></Checkbox.Indicator></Checkbox.Root>
    <Switch.Root name="news"><Switch.Thumb /></Switch.Root>
    <RadioGroup.Root name="size" defaultValue="m"><RadioGroup.Item value="s" /><RadioGroup.Item value="m" /></RadioGroup.Root>
    <Slider.Root name="amount" defaultValue={[30]}><Slider.Track><Slider.Range /></Slider.Track><Slider.Thumb /></Slider.Root>
    <ToggleGroup.Root type="single" defaultValue="a"><ToggleGroup.Item value="a">A</ToggleGroup.Item></ToggleGroup.Root>
    <Select.Root name="colour" defaultValue="red">
      <Select.Trigger><Select.Value placeholder="Colour" /><Select.Icon /></Select.Trigger>
      <Select.Content><Select.Viewport><Select.Item value="red"><Select.ItemText>Red</Select.ItemText></Select.Item></Select.Viewport></Select.Content>
    </Select.Root>
  </form>`
  const source = await packed(page(jsx, imports))

  expect(await expectAsReact(renderer, source)).toContain('role="combobox"')
  const { warnings } = await renderer.render(source)
  expect(warnings.map(({ message }) => message)).toContainEqual(expect.stringContaining('onClick was dropped'))
})

test('an island of Radix primitives', async () => {
  const widget = `${LAYOUT_IMPORTS}\nexport const Widget = island(() => ${LAYOUT})`

  await expectIslandAsReact(renderer, await packed(page('<Widget />', widget)))
})
