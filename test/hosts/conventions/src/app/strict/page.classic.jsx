import { pageAt, Tall } from '@/parts/views'

export const dynamic = 'error'
export default pageAt('/strict', () => <Tall title="Strict" />)
