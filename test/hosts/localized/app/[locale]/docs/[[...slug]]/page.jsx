import { extensible } from 'standin/next'
import { docsPoint } from '../../../../points'

export default extensible(docsPoint, () => <h1>Original docs</h1>)
