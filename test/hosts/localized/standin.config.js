import { defineConfig } from 'standin'
import { docsPoint, homePoint } from './points'

export default defineConfig({
  points: [homePoint, docsPoint],
  tenant: process.env.TENANTS_BY_PATH ? 'path' : 'hostname',
})
