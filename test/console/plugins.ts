/** A page plugin that shows its heading and `mark`, and throws when the query has `fail`. */
export function pagePlugin({ name = 'welcome', point = 'home', mark = 'one', capabilities = [] as string[] } = {}) {
  return `import { definePlugin } from 'standin/plugin'

export default definePlugin({
  name: '${name}',
  description: 'A warmer welcome',
  settings: { heading: { type: 'string', default: 'Hello' } },
  capabilities: ${JSON.stringify(capabilities)},
  points: {
    ${point}: {
      component({ settings, request, log }) {
        if (request.query.has('say')) log(request.query.get('say'))
        if (request.query.has('fail')) throw new Error('The kettle is empty')
        return <h1>{settings.heading} ${mark}</h1>
      },
    },
  },
})
`
}

export function slotPlugin(name: string) {
  return `export default { name: '${name}', points: { 'site.banner': { component: () => <p>${name}</p> } } }`
}

/** Has a setting of every sort, and shows what it is given. */
export const SETTINGS_PLUGIN = `export default {
  name: 'branded-login',
  description: 'Our own sign-in page',
  capabilities: ['storage', 'service:inventory', 'fetch:api.example.com'],
  settings: {
    heading: { type: 'string', description: 'Shown above the form.', maxLength: 20, default: 'Welcome back' },
    accentColor: { type: 'string', default: '#0f766e' },
    columns: { type: 'integer', minimum: 1, maximum: 4, default: 2 },
    layout: { enum: ['split', 'centred'], default: 'split' },
    showLogo: { type: 'boolean' },
    links: { type: 'array', items: { type: 'string' }, default: [] },
    code: { type: 'string', title: 'Shop code', pattern: '^[A-Z]{3}$', default: 'ABC' },
    apiKey: { type: 'string', title: 'API key', secret: true },
  },
  points: { login: { component: ({ settings }) => <pre>{JSON.stringify(settings)}</pre> } },
}`

export const ISLAND_PLUGIN = `import { useState } from 'react'
import { definePlugin, island } from 'standin/plugin'

const START = 1
const secretSauce = 'stays on the server'

export const Counter = island(function Counter() {
  const [count, setCount] = useState(START)
  return <button type="button" onClick={() => setCount(count + 1)}>{count}</button>
})

export default definePlugin({
  name: 'counter',
  capabilities: ['browser'],
  settings: { step: { type: 'integer', default: 1, colour: 'red' } },
  points: { product: { loader: () => secretSauce.length, component: () => <Counter /> } },
})
`

/** Stores each order, unless its setting says to fail. */
export const LISTENER_PLUGIN = `export default {
  name: 'ledger',
  capabilities: ['storage', 'events'],
  settings: { broken: { type: 'boolean', default: false } },
  points: {
    'order.placed': {
      async on({ data, settings, storage }) {
        if (settings.broken) throw new Error('No room for ' + data.id)
        await storage.collection('orders').put(data.id, { note: 'Order ' + data.id })
      },
    },
    'custom:order.noted': { on() {} },
  },
}`
