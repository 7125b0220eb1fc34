import { runChain } from 'standin/next'
import { price } from '../../../points'

/** Each page is rendered at its first request, and then kept for good. */
export const generateStaticParams = () => []

export default async function Price({ params }) {
  const { cents } = await runChain(price, { cents: 100 }, await params)
  return <h1>{`${cents} cents`}</h1>
}
