import { definePlugin } from 'standin/plugin'

export default definePlugin({
  name: 'gift-card-note',
  description: 'Replaces the note on returns, for gift cards only',
  points: {
    'product.aside': {
      when: { 'product.tags': 'gift-card' },
      component: ({ tenant }) => <p>{tenant.name} gift cards arrive by email and never expire.</p>,
    },
  },
})
