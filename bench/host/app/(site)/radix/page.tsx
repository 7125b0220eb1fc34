import { extensible } from 'standin/next'
import { radixPoint } from '../../../points'

export const dynamic = 'force-dynamic'

export default extensible(radixPoint, () => <p>The original</p>)
