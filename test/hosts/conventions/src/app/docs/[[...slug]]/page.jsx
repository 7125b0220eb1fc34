import { pageAt, printsParams } from '@/parts/views'

export const generateStaticParams = () => [{ slug: [] }, { slug: ['a', 'b'] }]
export default pageAt('/docs/[[...slug]]', printsParams('Docs'))
