import { pageAt, printsParams } from '@/parts/views'

export const generateStaticParams = () => [{ id: '1' }]
export default pageAt('/album/pic/[id]', printsParams('The whole picture'))
