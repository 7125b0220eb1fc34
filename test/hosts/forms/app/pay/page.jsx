import { extensible } from 'standin/next'
import { payPoint } from '../../points'

export default extensible(payPoint, () => <h1>The original pay</h1>)
