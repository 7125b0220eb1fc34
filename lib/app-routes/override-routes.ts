import { removeLeftoverRoutes } from './leftover-routes.js'

type Faults = { file: string; fault: string }[]

export const checkOverrideRoutes = (_projectDir: string): Faults => []
export const syncOverrideRoutes = (projectDir: string): Faults =>
  removeLeftoverRoutes(projectDir).map((file) => ({ file, fault: 'orphaned' }))
