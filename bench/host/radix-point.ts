import { catalogPoint } from '@/extension-points/catalog'

export const radixPoint = { ...catalogPoint, id: 'radix', route: '/radix' }
