import { definePlugin, Original } from 'standin/plugin'

export default definePlugin({
  name: 'globex-login',
  description: "The shop's own sign-in form, in our frame",
  css: `
    section { padding: 2.5rem 1rem; border-radius: 24px; background: radial-gradient(circle at 50% -20%, #2b62d9, #0a1029 65%) }
    p { color: #7ee7ff; letter-spacing: 0.3em; text-align: center; text-transform: uppercase }
  `,
  points: {
    login: {
      component: ({ tenant }) => (
        <section>
          <p>{tenant.name} customer portal</p>
          <Original />
        </section>
      ),
    },
  },
})
