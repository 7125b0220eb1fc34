// Written by `standin sync`. Commit it, and do not edit it.
import { overrideRoute } from 'standin/next/server'
import * as original from '../page'

const route = overrideRoute(original)

export const dynamic = 'force-dynamic'
export const generateMetadata = route.generateMetadata
export const generateViewport = route.generateViewport
export default route.Page
