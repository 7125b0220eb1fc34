import { definePlugin, Link } from 'standin/plugin'

export default definePlugin({
  name: 'studio-banner',
  description: 'One line of news above every page',
  settings: {
    message: { type: 'string', title: 'Message', maxLength: 140, default: 'Free delivery on orders over $50' },
    linkText: { type: 'string', title: 'Link text', maxLength: 40, default: 'Shop now' },
    link: { type: 'string', format: 'link', title: 'Link', default: '/products' },
    colour: {
      type: 'string',
      format: 'color',
      title: 'Colour',
      description: "Left empty, it is the shop's accent colour.",
      default: '',
    },
  },
  css: `
    aside { padding: 0.55rem 1.5rem; font-size: 0.92rem; text-align: center }
    a { margin-left: 0.4rem; color: inherit; font-weight: 600; text-underline-offset: 3px; white-space: nowrap }
  `,
  points: {
    'site.banner': {
      component({ settings: { message, linkText, link, colour } }) {
        const background = colour || 'var(--accent)'
        // Black or white, whichever reads better on the background.
        const color = `lch(from ${background} clamp(0, (49.44 - l) * 1000, 100) 0 0)`
        return (
          <aside aria-label="Announcement" style={{ background, color }}>
            {message} {link && linkText && <Link href={link}>{linkText}</Link>}
          </aside>
        )
      },
    },
  },
})
