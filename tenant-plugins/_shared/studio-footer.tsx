import { definePlugin, Host, Link, RichText } from 'standin/plugin'

export default definePlugin({
  name: 'studio-footer',
  description: 'A few words about you, and links',
  settings: {
    about: {
      type: 'string',
      format: 'rich-text',
      title: 'About',
      default: '<p>Things for every day, chosen with care and made to be kept.</p>',
    },
    links: {
      type: 'array',
      title: 'Links',
      maxItems: 12,
      items: {
        type: 'object',
        title: 'Link',
        properties: {
          text: { type: 'string', title: 'Text', minLength: 1, maxLength: 40, default: 'Your cart' },
          to: { type: 'string', format: 'link', title: 'Leads to', minLength: 1, default: '/cart' },
        },
      },
      default: [
        { text: 'All products', to: '/products' },
        { text: 'New in', to: '/products/new' },
        { text: 'Your orders', to: '/account/orders' },
      ],
    },
  },
  css: `
    footer { display: flex; flex-wrap: wrap; gap: 1.5rem 4rem; justify-content: space-between; margin-top: 2rem;
      padding: 3rem max(1.5rem, 50% - 536px); background: color-mix(in srgb, var(--accent) 8%, var(--paper)) }
    footer > div { flex: 0 1 26rem; color: var(--ink) }
    p { margin: 0.75rem 0 0 }
    nav { display: grid; gap: 0.5rem; align-content: start }
    nav a { color: inherit; text-decoration: none }
    nav a:hover { text-decoration: underline }
  `,
  points: {
    'site.footer': {
      component: ({ settings: { about, links } }) => (
        <footer>
          <div>
            <Host.Brand />
            <RichText value={about} />
          </div>
          <nav aria-label="More">
            {links.map(({ text, to }: { text: string; to: string }, index: number) => (
              <Link key={index} href={to}>
                {text}
              </Link>
            ))}
          </nav>
        </footer>
      ),
    },
  },
})
