import { definePlugin } from 'standin/plugin'

export default definePlugin({
  name: 'milestones',
  description: 'Writes to the log when order-tally reports a milestone',
  points: { 'custom:order.milestone': { on: ({ data, log }) => log(`Order number ${data.orders} has come in`) } },
})
