import { stockLevel } from '@/parts/stock'
import { HooksLayout } from '@/parts/views'

export default function Layout({ children }) {
  if (stockLevel() < 0) throw new Error('The database is down.')
  return <HooksLayout>{children}</HooksLayout>
}
