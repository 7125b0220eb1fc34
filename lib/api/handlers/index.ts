import type { ROUTES } from '../routes/index.js'
import type { Handlers } from '../types.js'
import { accountHandlers } from './account.js'
import { activityHandlers } from './activity.js'
import { historyHandlers } from './history.js'
import { mediaHandlers } from './media.js'
import { noticeHandlers } from './notices.js'
import { overviewHandlers } from './overview.js'
import { peopleHandlers } from './people.js'
import { pluginHandlers } from './plugins.js'
import { pointHandlers } from './points.js'
import { sharedHandlers } from './shared.js'
import { switchHandlers } from './switches.js'
import { systemHandlers } from './system.js'
import { tenantHandlers } from './tenants.js'

export const HANDLERS: Handlers<typeof ROUTES> = {
  ...systemHandlers,
  ...accountHandlers,
  ...tenantHandlers,
  ...peopleHandlers,
  ...pluginHandlers,
  ...sharedHandlers,
  ...mediaHandlers,
  ...pointHandlers,
  ...historyHandlers,
  ...activityHandlers,
  ...overviewHandlers,
  ...switchHandlers,
  ...noticeHandlers,
}
