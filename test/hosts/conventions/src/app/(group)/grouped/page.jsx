import { pageAt, Tall } from '@/parts/views'

export default pageAt('/grouped', () => <Tall title="Grouped" />)
