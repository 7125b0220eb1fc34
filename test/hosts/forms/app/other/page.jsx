import { extensible } from 'standin/next'
import { otherPoint } from '../../points'

export const dynamic = 'force-static'

export default extensible(otherPoint, () => <h1>The original other</h1>)
