import { definePlugin } from 'standin/plugin'
import { RadixPage } from './radix-page'

export default definePlugin({
  name: 'bench-radix',
  points: { radix: { component: ({ data }) => <RadixPage products={data.products} /> } },
})
