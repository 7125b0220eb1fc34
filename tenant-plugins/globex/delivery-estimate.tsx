import { useState } from 'react'
import { definePlugin, island, Original } from 'standin/plugin'

type Quote = { cents: number; days: number }

const dollars = new Intl.NumberFormat('en-US', { style: 'currency', currency: 'USD' })

export const Estimate = island(function Estimate({ standard, express }: { standard: Quote; express: Quote }) {
  const [hurry, setHurry] = useState(false)
  const { cents, days } = hurry ? express : standard
  return (
    <p>
      <label>
        <input type="checkbox" checked={hurry} onChange={() => setHurry(!hurry)} /> I am in a hurry
      </label>
      <br />
      <output>
        With you in {days === 1 ? 'one day' : `${days} days`}, for {dollars.format(cents / 100)}
      </output>
    </p>
  )
})

export default definePlugin({
  name: 'delivery-estimate',
  description: 'Lets the customer compare delivery speeds',
  capabilities: ['browser', 'service:shipping'],
  points: {
    'product.aside': {
      component: async ({ services }) => (
        <>
          <Estimate
            standard={await services.shipping.quote({ speed: 'standard' })}
            express={await services.shipping.quote({ speed: 'express' })}
          />
          <Original />
        </>
      ),
    },
  },
})
