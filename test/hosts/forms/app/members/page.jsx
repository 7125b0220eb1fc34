import { extensible } from 'standin/next'
import { membersPoint } from '../../points'

export default extensible(membersPoint, () => <h1>The original members</h1>)
