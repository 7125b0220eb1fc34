import { pageAt, printsParams } from '@/parts/views'

export const generateStaticParams = () => [{ lang: 'de' }, { lang: 'fr' }]
export default pageAt('/guide/[lang]', printsParams('Guide'))
