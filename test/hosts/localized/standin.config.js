import { defineConfig } from 'standin'
import { docsPoint, homePoint } from './points'

export default defineConfig({
  points: [homePoint, docsPoint],
  visitor({ headers }) {
    if (headers.get('x-sessions') === 'down') throw new Error('The session store is down.')
    const id = headers.get('cookie')?.match(/sid=([^;]*)/)?.[1]
    return id ? { id } : null
  },
  tenant: process.env.TENANTS_BY_PATH ? 'path' : 'hostname',
})
