import { pageAt, Tall } from '@/parts/views'

export default pageAt('/slotted', () => <Tall title="Slotted" />)
