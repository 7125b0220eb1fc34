import { extensible } from 'standin/next'
import { account } from '../../points'

export default extensible(account, () => <h1>Private</h1>)
