import { HooksLayout } from '@/parts/views'

export default function Tabs({ children, crumbs }) {
  return (
    <HooksLayout>
      {children}
      {crumbs}
    </HooksLayout>
  )
}
