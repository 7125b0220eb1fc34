import type { Config } from 'standin'

/** `npm start` makes up this password once and prints it. */
const password = process.env.DEMO_PASSWORD

export const seed: Config['seed'] = {
  copyable: ['theme', 'home', 'sign-in', 'banner', 'header', 'footer'].map((name) => `studio-${name}`),
  tenants: [
    {
      slug: 'acme',
      name: 'Acme Supply',
      activations: {
        home: ['acme-home'],
        login: ['branded-login'],
        product: ['reviews'],
        'product.aside': ['gift-card-note'],
        'order.placed': ['order-tally'],
        'custom:order.milestone': ['milestones'],
      },
    },
    {
      slug: 'globex',
      name: 'Globex',
      activations: {
        home: ['globex-home'],
        login: ['globex-login'],
        'site.banner': ['free-shipping'],
        'product.aside': ['delivery-estimate'],
      },
    },
    { slug: 'initech', name: 'Initech' },
  ],
  users: password
    ? [
        { email: 'admin@example.com', name: 'Platform admin', platformAdmin: true, password },
        { email: 'acme-admin@example.com', name: 'Acme admin', roles: { acme: 'admin' }, password },
        { email: 'acme-dev@example.com', name: 'Acme developer', roles: { acme: 'developer' }, password },
      ]
    : [],
}
