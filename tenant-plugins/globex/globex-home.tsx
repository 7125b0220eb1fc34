import { definePlugin, Link } from 'standin/plugin'

const DEPARTMENTS = [
  { id: 3, name: 'Illumination' },
  { id: 5, name: 'Hydration' },
  { id: 9, name: 'Navigation' },
]

export default definePlugin({
  name: 'globex-home',
  description: 'A front page after dark',
  css: `
    section { padding: 4.5rem 2rem 3rem; border-radius: 24px; color: #e6f7ff; text-align: center;
      background: radial-gradient(circle at 50% -20%, #2b62d9, #0a1029 65%) }
    h1 { font: 300 clamp(2rem, 6vw, 4rem)/1.1 system-ui; letter-spacing: -0.02em }
    a { color: #7ee7ff }
    ul { display: flex; flex-wrap: wrap; gap: 2.5rem; justify-content: center; margin-top: 3rem; padding: 0; list-style: none }
    li a { display: grid; gap: 0.75rem; justify-items: center; text-decoration: none }
    img { border-radius: 50%; box-shadow: 0 0 0 6px #ffffff22 }
  `,
  points: {
    home: {
      meta: ({ tenant }) => ({ title: `${tenant.name}: tomorrow, in stock` }),
      component: ({ tenant }) => (
        <section>
          <h1>{tenant.name}. Tomorrow, in stock.</h1>
          <Link href="/products">Explore all products</Link>
          <ul>
            {DEPARTMENTS.map(({ id, name }) => (
              <li key={id}>
                <Link href={`/products/${id}`}>
                  <img src={`/img/${id}.svg`} alt="" width={150} height={150} />
                  {name}
                </Link>
              </li>
            ))}
          </ul>
        </section>
      ),
    },
  },
})
