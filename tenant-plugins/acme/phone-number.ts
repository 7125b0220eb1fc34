import { definePlugin } from 'standin/plugin'

export default definePlugin({
  name: 'phone-number',
  description: 'Refuses an order without an international phone number',
  points: {
    'checkout.validate': {
      run: ({ data }) =>
        /^\+\d{8,15}$/.test(data.phone.replace(/[ ()-]/g, ''))
          ? []
          : [{ message: 'Our courier needs a phone number with its country code, such as +1 202 555 0100.' }],
    },
  },
})
