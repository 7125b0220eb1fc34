/** Every error code, with the HTTP status that the API gives it. Codes are stable: add, never rename. */
export const ERROR_STATUS = {
  // Requests
  'bad-request': 400,
  unauthenticated: 401,
  'wrong-credentials': 401,
  forbidden: 403,
  'cross-origin': 403,
  'not-found': 404,
  'unknown-host': 404,
  'method-not-allowed': 405,
  conflict: 409,
  'already-exists': 409,
  'in-use': 409,
  'nothing-to-roll-back': 409,
  'link-expired': 410,
  'invalid-input': 422,
  throttled: 429,
  // Files
  'file-empty': 422,
  'file-type': 422,
  'file-encoding': 422,
  'syntax-error': 422,
  'import-unresolved': 422,
  'metadata-invalid': 422,
  'unknown-point': 422,
  'css-invalid': 422,
  'island-invalid': 422,
  'trial-failed': 422,
  // Activations
  'unknown-plugin': 422,
  'settings-invalid': 422,
  'capability-not-granted': 422,
  'switched-off': 409,
  // A guest's run
  'plugin-threw': 422,
  'plugin-stalled': 422,
  'output-invalid': 422,
  'react-unsupported': 422,
  'redirect-refused': 422,
  'fetch-refused': 422,
  'host-call-failed': 422,
  'event-cycle': 422,
  'rule-blocked': 422,
  'action-failed': 500,
  'plugin-suspended': 503,
  // Limits. The message names the limit, and so does `limit`.
  'too-large': 413,
  'limit-exceeded': 422,
  'quota-exceeded': 409,
  // The host and the server
  'config-invalid': 500,
  'data-invalid': 500,
  'store-too-new': 500,
  internal: 500,
  overloaded: 503,
  /** Only the command gives this: it cannot reach the server. */
  unreachable: 503,
  'tenant-suspended': 503,
  'store-unavailable': 503,
  'store-full': 507,
} as const

export type ErrorCode = keyof typeof ERROR_STATUS

/** A place in the uploaded file. Both numbers start at 1. */
export interface Diagnostic {
  line: number
  column: number
  message: string
}

export interface ErrorDetails {
  diagnostics?: Diagnostic[]
  /** The key in `Limits` of the limit that was passed. */
  limit?: string
  cause?: unknown
}

export class StandinError extends Error {
  override readonly name = 'StandinError'
  readonly code: ErrorCode
  readonly diagnostics: Diagnostic[]
  readonly limit: string | undefined

  constructor(code: ErrorCode, message: string, { diagnostics = [], limit, cause }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause })
    this.code = code
    this.diagnostics = diagnostics
    this.limit = limit
  }
}

/** Use this, not `instanceof`: Next bundles its own copies of this module. */
export function isStandinError(error: unknown, code?: ErrorCode): error is StandinError {
  return error instanceof Error && error.name === 'StandinError' && (!code || (error as StandinError).code === code)
}

/** Whether the error refuses what was asked for. Any other is a fault of the server, and says nothing about the input. */
export function isRefusal(error: unknown): error is StandinError {
  return isStandinError(error) && ERROR_STATUS[error.code] < 500
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** The error as `application/problem+json`. */
export function problemResponse({ code, message, diagnostics, limit }: StandinError): Response {
  const status = ERROR_STATUS[code]
  return Response.json(
    { status, code, detail: message, limit, diagnostics: diagnostics.length ? diagnostics : undefined },
    { status, headers: { 'content-type': 'application/problem+json', 'cache-control': 'no-store' } },
  )
}
