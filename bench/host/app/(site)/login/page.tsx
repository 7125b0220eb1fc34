import { extensible } from 'standin/next'
import { loginPoint } from '@/extension-points/login'

export const dynamic = 'force-static'

export default extensible(loginPoint, () => <h1>Sign in</h1>)
