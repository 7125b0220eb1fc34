import { printsParams } from '@/parts/views'

export default printsParams('Crumbs')
