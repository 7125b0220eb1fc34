import { pageAt, printsParams } from '@/parts/views'

export const generateStaticParams = () => [{ slug: 'first' }, { slug: 'café' }]
export const generateMetadata = async ({ params }) => ({ title: (await params).slug })
export default pageAt('/blog/[slug]', printsParams('Post'))
