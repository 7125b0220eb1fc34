import { unstable_cache } from 'next/cache'
import { stockLevel } from '@/parts/stock'
import { pageAt } from '@/parts/views'

const cachedLevel = unstable_cache(async (_id) => stockLevel(), ['shelf'])

export const generateStaticParams = () => [{ id: '77' }]
export default pageAt('/shelf/[id]', async ({ params }) => <h1>Level {await cachedLevel((await params).id)}</h1>)
