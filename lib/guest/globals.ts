import { fetch } from './capabilities.js'
import { dateConstructor, dateFunctions, dateMethods } from './date.js'
import { intl } from './intl/intl.js'
import { localeMethods } from './intl/locale-methods.js'
import { console } from './log.js'
import { File, FormData } from './web/form-data.js'
import { Headers } from './web/headers.js'
import { crypto, random } from './web/random.js'
import { structuredClone } from './web/structured-clone.js'
import { TextDecoder, TextEncoder } from './web/text.js'
import { timers } from './web/timers.js'
import { URL } from './web/url.js'
import { URLSearchParams } from './web/url-search-params.js'

/** Not enumerable, like the engine's own. */
function install(target: object, members: object): void {
  for (const [name, value] of Object.entries(members)) {
    Object.defineProperty(target, name, { value, writable: true, configurable: true, enumerable: false })
  }
}

export function installGlobals(): void {
  install(globalThis, { console, crypto, fetch, structuredClone, Intl: intl, ...timers })
  install(globalThis, { File, FormData, Headers, TextDecoder, TextEncoder, URL, URLSearchParams })
  install(globalThis, { Date: dateConstructor })
  install(Date, dateFunctions)
  install(Date.prototype, dateMethods)
  install(Math, { random })
  for (const [prototype, methods] of localeMethods) install(prototype, methods)
  // Deep enough to reach the plugin's own line from inside a library.
  Error.stackTraceLimit = 30
}
