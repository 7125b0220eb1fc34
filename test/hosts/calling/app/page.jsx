import { extensible } from 'standin/next'
import { home } from '../points'

export default extensible(home, () => <h1>The original</h1>)
