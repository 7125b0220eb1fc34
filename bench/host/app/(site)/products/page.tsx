import { extensible } from 'standin/next'
import { catalogPoint } from '../../../points'

export const dynamic = 'force-dynamic'

export default extensible(catalogPoint, () => <p>The original</p>)
