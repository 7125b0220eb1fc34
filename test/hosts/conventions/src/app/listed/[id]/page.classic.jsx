import { pageAt, printsParams } from '@/parts/views'

export default pageAt('/listed/[id]', printsParams('Listed'))
