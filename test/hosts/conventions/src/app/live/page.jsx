import { pageMetadata } from '@/parts/metadata'
import { pageAt, printsRequest } from '@/parts/views'

export const generateMetadata = async (_props, parent) => ({ ...pageMetadata, creator: (await parent).twitter.site })
export const generateViewport = () => ({ themeColor: '#654321' })
export default pageAt('/live', printsRequest('Live'))
