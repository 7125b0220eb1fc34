import { extensible } from 'standin/next'
import { quietPoint } from '../../points'

export const metadata = { referrer: 'no-referrer' }

export default extensible(quietPoint, () => <h1>The original quiet</h1>)
