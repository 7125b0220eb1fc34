import { pageAt, Tall } from '@/parts/views'

export default pageAt('/tabs/one', () => <Tall title="One" />)
