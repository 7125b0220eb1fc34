import { definePlugin, Host, Link } from 'standin/plugin'

type Product = { id: number; name: string; cents: number; tags: string[]; stock: number }

export default definePlugin({
  name: 'acme-home',
  description: "A front page with this week's picks",
  settings: { tag: { type: 'string', title: 'Tag to feature', default: 'outdoors' } },
  capabilities: ['service:inventory'],
  css: `
    header { padding: 3.5rem 2.5rem; border: 3px solid #231f20; border-radius: 6px; background: #c8281e; color: #fff;
      box-shadow: 10px 10px 0 #ffc800 }
    h1, h2 { font-family: system-ui; font-weight: 900; text-transform: uppercase }
    h1 { font-size: clamp(2.2rem, 7vw, 4.5rem); line-height: 1 }
    h2 { margin-top: 3rem }
    header a { display: inline-block; padding: 0.8rem 1.4rem; background: #231f20; color: #ffc800; font-weight: 800;
      text-decoration: none }
  `,
  points: {
    home: {
      loader: ({ services, settings }) => services.inventory.withTag({ tag: settings.tag, limit: 5 }),
      meta: ({ tenant }) => ({ title: tenant.name }),
      component: ({ tenant, loaded }) => (
        <>
          <header>
            <h1>{tenant.name} has everything</h1>
            <Link href="/products">See the whole catalog</Link>
          </header>
          <h2>This week's picks</h2>
          <div className="grid">
            {loaded.map((product: Product) => (
              <Host.ProductCard key={product.id} product={product} />
            ))}
          </div>
        </>
      ),
    },
  },
})
