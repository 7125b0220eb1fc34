import { setTimeout as sleep } from 'node:timers/promises'
import { pageAt, Tall } from '@/parts/views'

export default pageAt('/slow', async () => <Tall title={await sleep(50, 'Slow')} />)
