import { pageAt, printsRequest } from '@/parts/views'

export default pageAt('/tabs/two', printsRequest('Two'))
