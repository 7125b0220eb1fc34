import { type Diagnostic, type ErrorCode, StandinError } from './errors.js'

const KiB = 1024
const MiB = 1024 * KiB

/** The host can change each limit, for all tenants and for one. */
export const DEFAULT_LIMITS = {
  // One upload
  fileBytes: 2 * MiB,
  mediaFileBytes: 10 * MiB,
  compileMs: 10_000,
  initCpuMs: 1000,
  // One call of a guest
  cpuMs: 100,
  wallMs: 3000,
  memoryBytes: 32 * MiB,
  outputBytes: 2 * MiB,
  outputNodes: 50_000,
  outputDepth: 256,
  bodyBytes: 1 * MiB,
  hostCalls: 100,
  logLines: 100,
  logLineBytes: 2 * KiB,
  fetches: 10,
  fetchMs: 2000,
  fetchBytes: 1 * MiB,
  documentBytes: 64 * KiB,
  eventBytes: 64 * KiB,
  eventDepth: 4,
  eventAttempts: 6,
  // One tenant
  queuedCalls: 64,
  uploadsPerHour: 600,
  changesPerDay: 5000,
  versions: 1000,
  sourceBytes: 256 * MiB,
  mediaFiles: 1000,
  mediaBytes: 256 * MiB,
  liveBytes: 16 * MiB,
  storageDocuments: 100_000,
  storageBytes: 64 * MiB,
  queuedEvents: 10_000,
  storedLogs: 10_000,
}

export type Limits = typeof DEFAULT_LIMITS
export type LimitName = keyof Limits

/** `what` is the subject and verb of the message, such as "The plugin ran too long". */
export function limitError(
  limit: LimitName,
  value: number,
  what: string,
  { code = 'limit-exceeded', diagnostics }: { code?: ErrorCode; diagnostics?: Diagnostic[] } = {},
): StandinError {
  return new StandinError(code, `${what}: the limit ${limit} is ${value}.`, { limit, diagnostics })
}
