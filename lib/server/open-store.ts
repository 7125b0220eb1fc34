import type { Logger } from '../common/logger.js'
import { openStore, storeLocation } from '../store/open.js'
import type { Store } from '../store/types.js'
import type { Settings } from './settings.js'

/** Opens the store that the settings name, for a server. It can be called again after a failure. */
export function openServerStore(settings: Settings, log: Logger): Promise<Store> {
  return openStore(storeLocation(settings), log)
}
