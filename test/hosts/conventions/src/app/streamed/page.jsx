import { setTimeout as sleep } from 'node:timers/promises'
import { connection } from 'next/server'
import { pageAt, Tall } from '@/parts/views'

export const metadata = { title: 'Streamed' }

export default pageAt('/streamed', async () => {
  await connection()
  return <Tall title={await sleep(400, 'Streamed')} />
})
