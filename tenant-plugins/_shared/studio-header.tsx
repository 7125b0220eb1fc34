import { definePlugin, Host, Link } from 'standin/plugin'

export default definePlugin({
  name: 'studio-header',
  description: 'Your logo with a menu of your own',
  settings: {
    layout: {
      title: 'Layout',
      oneOf: [
        { const: 'row', title: 'Logo on the left' },
        { const: 'centred', title: 'Logo above the menu' },
      ],
      default: 'row',
    },
    menu: {
      type: 'array',
      title: 'Menu',
      maxItems: 8,
      items: {
        type: 'object',
        title: 'Link',
        properties: {
          text: { type: 'string', title: 'Text', minLength: 1, maxLength: 40, default: 'New in' },
          to: { type: 'string', format: 'link', title: 'Leads to', minLength: 1, default: '/products/new' },
        },
      },
      default: [
        { text: 'Products', to: '/products' },
        { text: 'Account', to: '/account' },
      ],
    },
    cart: { type: 'string', title: 'Cart button', minLength: 1, maxLength: 20, default: 'Cart' },
  },
  css: `
    header, nav { display: flex; flex-wrap: wrap; gap: 0.75rem 1.5rem; align-items: center }
    header { justify-content: space-between; padding: 1.1rem max(1.5rem, 50% - 536px); border-bottom: 1px solid var(--line) }
    .centred { flex-direction: column; padding-top: 1.75rem }
    .centred nav { justify-content: center }
    nav a:not(.button) { color: inherit; font-weight: 500; text-decoration: none; text-underline-offset: 6px }
    nav a:hover { text-decoration: underline }
    nav .button { padding: 0.35rem 1rem }
  `,
  points: {
    'site.header': {
      component: ({ settings: { layout, menu, cart } }) => (
        <header className={layout}>
          <Host.Brand />
          <nav aria-label="Shop">
            {menu.map(({ text, to }: { text: string; to: string }, index: number) => (
              <Link key={index} href={to}>
                {text}
              </Link>
            ))}
            <Link href="/cart" className="button">
              {cart}
            </Link>
          </nav>
        </header>
      ),
    },
  },
})
