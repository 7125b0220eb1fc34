import { pageAt, printsRequest } from '@/parts/views'

export default pageAt('/forced', printsRequest('Forced'))
