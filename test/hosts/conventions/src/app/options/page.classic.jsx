import { pageAt, Tall } from '@/parts/views'

export const revalidate = 3600
export const fetchCache = 'default-cache'
export const runtime = 'nodejs'
export const maxDuration = 5
export const preferredRegion = 'auto'

export default pageAt('/options', () => <Tall title="Options" />)
