import { Counter } from '@/parts/counter'
import { pageAt, Tall } from '@/parts/views'

export default pageAt('/client', () => (
  <Tall title="Client">
    <Counter label="Page" />
  </Tall>
))
