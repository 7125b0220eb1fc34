import { defineConfig } from 'standin'
import * as points from './points'

export default defineConfig({
  points: Object.values(points),
  unknownHost: 'not-found',
  limits: { cpuMs: 5000, [process.env.LIMIT_NAME ?? 'wallMs']: 30_000 },
})
