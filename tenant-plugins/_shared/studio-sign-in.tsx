import { definePlugin, Form, Host, Link, RichText } from 'standin/plugin'

const text = (title: string, words: string) =>
  ({ type: 'string', title, minLength: 1, maxLength: 80, default: words }) as const

export default definePlugin({
  name: 'studio-sign-in',
  description: 'A sign-in page that fills the screen, with your logo, colours and picture',
  settings: {
    heading: text('Heading', 'Welcome back'),
    intro: {
      type: 'string',
      format: 'rich-text',
      title: 'Introduction',
      default: '<p>Sign in to follow your orders and check out sooner.</p>',
    },
    picture: { type: 'string', format: 'image', title: 'Picture', default: '' },
    motto: { type: 'string', title: 'Motto', maxLength: 120, default: 'Good things, made to be kept.' },
    words: {
      type: 'object',
      title: 'Words on the form',
      properties: {
        email: text('Email', 'Email'),
        password: text('Password', 'Password'),
        button: text('Button', 'Sign in'),
        register: text('Link for new customers', 'New here? Create an account'),
      },
    },
  },
  css: `
    .screen { display: grid; grid-template-columns: 1fr 1fr; min-height: 100dvh }
    .entrance { display: grid; gap: 2.5rem; align-content: center; width: 100%; max-width: 27rem; margin: auto; padding: 2.5rem 1.5rem }
    h1 { margin: 0; font-size: 2.4rem }
    h1 ~ p { margin: 0.5rem 0 0; color: var(--muted) }
    form { display: grid; gap: 1.1rem; margin-top: 1.75rem }
    label { display: grid; gap: 0.3rem; font-weight: 600 }
    input { min-width: 0; padding: 0.75rem; border-radius: min(var(--radius), 12px); font-weight: 400 }
    .button { margin-top: 0.4rem; padding: 0.8rem; font-weight: 600 }
    form > a { justify-self: center }
    .picture { position: relative; display: grid; align-content: end; overflow: hidden; background: var(--accent); color: var(--on-accent) }
    .picture:not(:has(img))::before { content: ''; position: absolute; top: -12vw; right: -12vw; width: 34vw; height: 34vw;
      border-radius: 50%; background: currentColor; box-shadow: 0 0 0 5vw color-mix(in srgb, currentColor 55%, transparent),
      0 0 0 10vw color-mix(in srgb, currentColor 30%, transparent); opacity: 0.14 }
    .picture img { position: absolute; inset: 0; width: 100%; height: 100%; border-radius: 0; object-fit: cover }
    .picture p { position: relative; margin: 0; padding: 6rem 3.5rem 3.5rem; font: 700 clamp(1.8rem, 3.4vw, 3.2rem) / 1.1 var(--heading-font) }
    .picture img + p { background: linear-gradient(transparent, rgb(0 0 0 / 70%) 55%); color: #fff }
    @media (width < 800px) {
      .screen { grid-template: auto 1fr / minmax(0, 1fr) }
      .picture { grid-row: 1; min-height: 9rem }
      .picture p { padding: 2.5rem 1.5rem 1.5rem }
      .entrance { gap: 1.75rem; margin-top: 0 }
    }
  `,
  points: {
    login: {
      wholePage: true,
      component: ({ settings: { heading, intro, picture, motto, words } }) => (
        <div className="screen">
          <div className="entrance">
            <Host.Brand />
            <div>
              <h1>{heading}</h1>
              <RichText value={intro} />
              <Form action="signIn">
                <label>
                  {words.email}
                  <input name="email" type="email" autoComplete="username" required />
                </label>
                <label>
                  {words.password}
                  <input name="password" type="password" autoComplete="current-password" required />
                </label>
                <button type="submit" className="button">
                  {words.button}
                </button>
                <Link href="/register">{words.register}</Link>
              </Form>
            </div>
          </div>
          <div className="picture">
            {picture && <img src={picture} alt="" />}
            {motto && <p>{motto}</p>}
          </div>
        </div>
      ),
    },
  },
})
