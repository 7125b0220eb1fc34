import { currentTenant } from 'standin/next'

export const dynamic = 'force-static'

export default async ({ children }) => <div title={(await currentTenant())?.name}>{children}</div>
