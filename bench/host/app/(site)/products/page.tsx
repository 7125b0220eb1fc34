import type { ReactNode } from 'react'
import { extensible } from 'standin/next'
import { catalogPoint } from '@/extension-points/catalog'
import NativePage from '../native/page'

export const dynamic = 'force-dynamic'

/** The benchmark tells a fallback from an override by this title. */
const Original = (): ReactNode => (
  <div title="the original">
    <NativePage />
  </div>
)

export default extensible(catalogPoint, Original)
