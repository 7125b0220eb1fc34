import { setTimeout as sleep } from 'node:timers/promises'
import { pageAt, Tall } from '@/parts/views'

async function slowTitle() {
  'use cache'
  return sleep(50, 'Slow')
}

export default pageAt('/slow', async () => <Tall title={await slowTitle()} />)
