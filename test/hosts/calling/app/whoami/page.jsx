import { notFound } from 'next/navigation'
import { currentTenant } from 'standin/next'

export default async function WhoAmI() {
  const { slug } = (await currentTenant()) ?? notFound()
  return <h1>{`I am ${slug}`}</h1>
}
