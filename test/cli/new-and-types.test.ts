import { execFile } from 'node:child_process'
import { resolve } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { defineSlot } from '../../lib/points/index.js'
import { sampleConfig } from '../support/sample-config.js'
import { useSite } from './site.js'

const Menu = z.object({
  label: z.string().describe('Ends a comment */ early'),
  get items() {
    return z.array(Menu)
  },
})
const menu = defineSlot({
  id: 'menu',
  description: 'Schemas of many shapes',
  data: z.object({
    menu: Menu,
    size: z.enum(['s', 'm']).nullable(),
    at: z.date(),
    'data-pair': z.tuple([z.string(), z.int()]),
    counts: z.record(z.string(), z.number()),
    note: z.string().optional(),
  }),
  sample: { menu: { label: 'Top', items: [] }, size: null, at: new Date(0), 'data-pair': ['a', 1], counts: {} },
})
const { author } = useSite({ config: { points: [...sampleConfig.points, menu] } })

/** The places of tsc's errors. `standin/plugin` is read from its source, since tests do not build declarations. */
async function typeErrors({ root, write, install }) {
  install('@types/react')
  const compilerOptions = { paths: { 'standin/plugin': [resolve('lib/plugin/index.ts')] }, skipLibCheck: false }
  write({ 'tsconfig.test.json': JSON.stringify({ extends: './tsconfig.json', compilerOptions }) })
  const tsc = promisify(execFile)(resolve('node_modules/.bin/tsc'), ['-p', 'tsconfig.test.json'], { cwd: root })
  const { stdout } = await tsc.catch((failure) => failure)
  return stdout.match(/^\S.*/gm) ?? []
}

const TYPED = `import { definePlugin, Host } from 'standin/plugin'
import { stars } from 'lib:ratings@^1.0.0'
import classes from './a.module.css'
import logo from './logo.png'
import './global.css'
export default definePlugin({ name: 'typed', capabilities: ['service:inventory'], points: {
  product: {
    loader: async ({ services, data }) => (await services.inventory.stock({ id: data.product.id })).toFixed(),
    component: ({ data }) => <p className={classes.a} title={logo + stars(1)}>{data.product.name}
      <Host.Price cents={data.product.cents} /></p>,
  },
  'checkout.validate': { run: ({ data }) => ({ errors: [data.phone] }) },
  menu: { component: ({ data }) => [data.menu.items[0]?.items[0]?.label, data.size === 'm', data.at.length,
    data['data-pair'][1].toFixed(), data.counts.any?.toFixed(), data.note?.length] },
} })
`

const MISTAKES = {
  field: ['data.product.name', 'data.product.title'],
  point: ['  product: {', '  prodcut: {'],
  method: ['inventory.stock', 'inventory.count'],
  input: ['{ id: data.product.id }', '{ id: 1 }'],
  capability: ['service:inventory', 'service:stock'],
  component: ['Host.Price', 'Host.Cost'],
  prop: ['cents={data.product.cents}', 'cents="1"'],
  result: ['errors: [data.phone]', 'errors: data.phone'],
  recursive: ['items[0]?.label', 'items[0]?.lable'],
  enum: ["=== 'm'", "=== 'xl'"],
  optional: ['note?.length', 'note.length'],
}

test('new writes a plugin of each kind that passes check and tsc, and a wrong field is a type error', async () => {
  const project = await author({ 'typed.tsx': TYPED })
  for (const point of ['product', 'site.banner', 'checkout.validate', 'order.placed']) {
    const { file } = await project.json(['new', point])
    expect(await project.json(['check', file])).toMatchObject({ exit: 0, manifest: { points: { [point]: {} } } })
  }
  for (const [name, [right, wrong]] of Object.entries(MISTAKES))
    project.write({ [`wrong-${name}.tsx`]: TYPED.replace(right, wrong) })

  const files = new Set((await typeErrors(project)).map((line) => line.split('(')[0]))
  expect([...files].sort()).toEqual(
    Object.keys(MISTAKES)
      .map((name) => `wrong-${name}.tsx`)
      .sort(),
  )
})

test('new overwrites nothing, and suggests the point that was meant', async () => {
  const { json, read, has } = await author({ 'my-login.tsx': 'mine', 'tsconfig.json': '{}' })
  expect(await json(['new', 'logn'])).toMatchObject({
    exit: 2,
    error: { detail: expect.stringContaining('Did you mean "login"?') },
  })
  expect((await json(['new', 'login'])).exit).toBe(4)
  expect((await json(['new', 'login', '../outside'])).exit).toBe(2)
  expect(has('.standin')).toBe(false)

  const { notes } = await json(['new', '/login', 'second'])
  expect(notes.join()).toContain('add ".standin/*.d.ts" to "include"')
  expect([read('my-login.tsx'), read('tsconfig.json')]).toEqual(['mine', '{}'])
})

test('types refreshes the project from a folder inside it', async () => {
  const { must, write, read, has } = await author({ 'src/keep': '' })
  await must(['types'])
  write({ '.standin/site.d.ts': 'old' })
  await must(['types'], { cwd: 'src' })
  expect(read('.standin/site.d.ts')).toContain('/** One product */')
  expect(has('src/.standin')).toBe(false)
})
