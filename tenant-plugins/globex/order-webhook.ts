import { definePlugin } from 'standin/plugin'

export default definePlugin({
  name: 'order-webhook',
  description: 'Sends each order to the warehouse. Put in your own host before you activate it',
  settings: { token: { type: 'string', title: 'Warehouse token', secret: true } },
  capabilities: ['fetch:warehouse.example'],
  points: {
    'order.placed': {
      async on({ data, event, settings, fetch }) {
        const response = await fetch('https://warehouse.example/orders', {
          method: 'POST',
          headers: { authorization: `Bearer ${settings.token}`, 'idempotency-key': event.id },
          body: JSON.stringify(data.order),
        })
        if (!response.ok) throw new Error(`The warehouse answered ${response.status}`)
      },
    },
  },
})
