import { forbidden, notFound, permanentRedirect, redirect, unauthorized } from 'next/navigation'
import { Later, pageAt } from '@/parts/views'

const ENDINGS = {
  forbidden,
  unauthorized,
  missing: notFound,
  away: () => redirect('/grouped'),
  moved: () => permanentRedirect('/grouped'),
  broken() {
    throw new Error('The page is broken on purpose.')
  },
}

const End = async ({ params }) => ENDINGS[(await params).how]()

export default pageAt('/ends/[how]', (props) => (
  <Later>
    <End {...props} />
  </Later>
))
