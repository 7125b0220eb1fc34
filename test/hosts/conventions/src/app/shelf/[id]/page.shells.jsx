import { stockLevel } from '@/parts/stock'
import { pageAt } from '@/parts/views'

async function Shelf({ params }) {
  'use cache'
  return <h1 title={(await params).id}>Level {stockLevel()}</h1>
}

export const generateStaticParams = () => [{ id: '77' }]
export default pageAt('/shelf/[id]', Shelf)
