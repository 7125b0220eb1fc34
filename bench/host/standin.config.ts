import { defineConfig } from 'standin'
import demo from '@/standin.config'
import { radixPoint } from './radix-point'

export default defineConfig({ ...demo, points: [...demo.points, radixPoint], seed: undefined })
