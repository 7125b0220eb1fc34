import { pageAt, printsParams } from '@/parts/views'

export const generateStaticParams = () => [{ slug: 'about' }]
export default pageAt('/[slug]', printsParams('Any'))
