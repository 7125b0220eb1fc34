import { definePlugin } from 'standin/plugin'

export default definePlugin({
  name: 'order-tally',
  description: 'Counts orders, and tells other plugins of the first and of every tenth',
  capabilities: ['storage', 'events'],
  points: {
    'order.placed': {
      async on({ event, storage, emit }) {
        // A delivery can come twice, with the same id.
        const seen = storage.collection<boolean>('seen')
        if (await seen.get(event.id)) return
        await seen.put(event.id, true)

        const totals = storage.collection<number>('totals')
        const orders = ((await totals.get('orders')) ?? 0) + 1
        await totals.put('orders', orders)
        if (orders === 1 || orders % 10 === 0) await emit('order.milestone', { orders })
      },
    },
  },
})
