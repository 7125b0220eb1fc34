import { definePlugin, Form, Link } from 'standin/plugin'

export default definePlugin({
  name: 'branded-login',
  description: 'Our own sign-in page',
  settings: { heading: { type: 'string', title: 'Heading', default: 'Welcome back to Acme' } },
  css: `
    section { display: flex; flex-wrap: wrap; max-width: 860px; margin: auto; overflow: hidden;
      border: 3px solid #231f20; border-radius: 6px; background: #fff; box-shadow: 10px 10px 0 #ffc800 }
    header, form { flex: 1 1 280px; padding: 2.5rem }
    header { background: #c8281e; color: #fff }
    header a { color: inherit }
    h1 { font: 900 2.4rem/1.05 system-ui; text-transform: uppercase }
    form, label { display: grid; gap: 0.3rem }
    form { gap: 1rem; font-weight: 600 }
    button { padding: 0.8rem; border: 0; background: #231f20; color: #ffc800; font: 800 1rem system-ui; cursor: pointer }
  `,
  points: {
    login: {
      meta: ({ settings }) => ({ title: settings.heading }),
      component: ({ settings }) => (
        <section>
          <header>
            <h1>{settings.heading}</h1>
            <p>
              New here? <Link href="/register">Open an account</Link>
            </p>
          </header>
          <Form action="signIn">
            <label>
              Email
              <input name="email" type="email" autoComplete="username" required />
            </label>
            <label>
              Password
              <input name="password" type="password" autoComplete="current-password" required />
            </label>
            <button type="submit">Sign in</button>
          </Form>
        </section>
      ),
    },
  },
})
