import { pageAt, printsParams } from '@/parts/views'

export default pageAt('/files/[...path]', printsParams('Files'))
