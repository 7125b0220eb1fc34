import { defineConfig } from 'standin'
import demo from '@/standin.config'
import { catalogPoint, radixPoint } from './points'

const others = demo.points.filter(({ id }) => id !== catalogPoint.id)

export default defineConfig({ ...demo, points: [...others, catalogPoint, radixPoint], seed: undefined })
