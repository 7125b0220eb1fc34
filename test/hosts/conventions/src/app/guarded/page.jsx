import { pageAt, Tall } from '@/parts/views'

export default pageAt('/guarded', () => <Tall title="For members" />)
