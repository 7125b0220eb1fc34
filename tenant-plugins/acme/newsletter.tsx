import { definePlugin, Form } from 'standin/plugin'

export default definePlugin({
  name: 'newsletter',
  description: 'A box in the banner that collects email addresses',
  capabilities: ['storage'],
  css: `
    form { display: flex; flex-wrap: wrap; gap: 0.6rem; align-items: center; justify-content: center;
      padding: 0.5rem 1rem; background: #ffc800 }
    input { width: auto; margin-left: 0.6rem; padding: 0.3rem 0.6rem }
    button { padding: 0.4rem 0.9rem; border: 0; background: #231f20; color: #ffc800; font: inherit; cursor: pointer }
  `,
  points: {
    'site.banner': {
      async action({ request, storage }) {
        const email = String(request.form.get('address')).trim().toLowerCase()
        if (!/^[^@\s]{1,64}@[^@\s]{1,100}\.\w{2,20}$/.test(email)) {
          return { fieldErrors: { address: 'That is not an email address.' } }
        }
        await storage.collection('subscribers').put(email, { since: Date.now() })
        return { thanks: true }
      },
      component: ({ result }) => (
        <Form>
          <label>
            Hear of new things first
            <input name="address" type="email" placeholder="you@example.com" required />
          </label>
          <button type="submit">Subscribe</button>
          <span role="status">{result?.thanks && 'Thank you.'}</span>
        </Form>
      ),
    },
  },
})
