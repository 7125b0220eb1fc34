import { extensible } from 'standin/next'
import { radixPoint } from '../../../radix-point'

export default extensible(radixPoint, () => <p title="the original" />)
