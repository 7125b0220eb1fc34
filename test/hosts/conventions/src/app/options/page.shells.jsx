import { pageAt, Tall } from '@/parts/views'

export const instant = true
export const prefetch = 'partial'
export const ensureStatic = 'navigation'

export default pageAt('/options', () => <Tall title="Options" />)
