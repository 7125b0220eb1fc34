import { stars } from 'lib:ratings@^1.0.0'
import { type Context, definePlugin, Host, Original, redirect } from 'standin/plugin'

type Review = { product: number; rating: number; text: string; author: string }

const reviews = ({ storage }: Context) => storage.collection<Review>('reviews')

export default definePlugin({
  name: 'reviews',
  description: 'Customer reviews below each product',
  capabilities: ['storage'],
  css: `
    section { max-width: 560px; margin-top: 3rem }
    blockquote { margin: 1rem 0; padding-left: 1rem; border-left: 4px solid #ffc800 }
    form, label { display: grid; gap: 0.3rem }
    form { gap: 1rem; justify-items: start }
    textarea { width: min(560px, 85vw) }
  `,
  points: {
    product: {
      async loader(context) {
        const where = { product: context.data.product.id }
        return (await reviews(context).list({ where, order: 'desc', limit: 20 })).items
      },
      async action(context) {
        const { request, data, user } = context
        const text = String(request.form.get('text') ?? '').trim()
        const rating = Number(request.form.get('rating'))
        if (!text || text.length > 1000 || ![1, 2, 3, 4, 5].includes(rating)) {
          return { error: 'Please give a rating and up to 1,000 characters.' }
        }
        const review = { product: data.product.id, rating, text, author: user?.name ?? 'A guest' }
        await reviews(context).put(`${Date.now()}-${crypto.randomUUID()}`, review)
        return redirect(request.path)
      },
      component: ({ loaded, result }) => (
        <>
          <Original />
          <section>
            <h2>Reviews</h2>
            {loaded.length === 0 && <p>Be the first to write one.</p>}
            {loaded.map(({ id, value }: { id: string; value: Review }) => (
              <blockquote key={id}>
                <b>{stars(value.rating)}</b> {value.author}
                <p>{value.text}</p>
              </blockquote>
            ))}
            <form method="post">
              {result?.error && <p role="alert">{result.error}</p>}
              <label>
                Rating
                <select name="rating" defaultValue={5}>
                  {[5, 4, 3, 2, 1].map((rating) => (
                    <option key={rating} value={rating}>
                      {stars(rating)}
                    </option>
                  ))}
                </select>
              </label>
              <label>
                Your review
                <textarea name="text" rows={3} maxLength={1000} required />
              </label>
              <Host.Button label="Post review" quiet />
            </form>
          </section>
        </>
      ),
    },
  },
})
