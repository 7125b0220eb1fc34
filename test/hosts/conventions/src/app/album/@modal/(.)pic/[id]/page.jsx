import { printsParams } from '@/parts/views'

export const generateStaticParams = () => [{ id: '1' }]
export default printsParams('In the modal')
