import { definePlugin } from 'standin/plugin'

export default definePlugin({
  name: 'free-shipping',
  description: 'A banner about free shipping',
  settings: { from: { type: 'integer', title: 'Free from, in dollars', minimum: 0, default: 50 } },
  css: 'p { margin: 0; padding: 0.5rem 1rem; background: #0a1029; color: #7ee7ff; font-size: 0.9rem; text-align: center }',
  points: { 'site.banner': { component: ({ settings }) => <p>Free shipping on orders over ${settings.from}</p> } },
})
