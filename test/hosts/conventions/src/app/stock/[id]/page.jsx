import { unstable_cache } from 'next/cache'
import { connection } from 'next/server'
import { stockLevel } from '@/parts/stock'
import { Later, pageAt } from '@/parts/views'

const cachedLevel = unstable_cache(async (_id) => stockLevel(), ['stock'])

async function Stock({ params }) {
  await connection()
  return <h1>Level {await cachedLevel((await params).id)}</h1>
}

export default pageAt('/stock/[id]', (props) => (
  <Later>
    <Stock {...props} />
  </Later>
))
