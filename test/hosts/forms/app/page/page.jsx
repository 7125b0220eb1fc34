import { extensible } from 'standin/next'
import { pagePoint } from '../../points'

export default extensible(pagePoint, () => <h1>The original page</h1>)
