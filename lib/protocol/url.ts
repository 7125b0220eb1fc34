/** The parts of a URL that can be set. The worker parses for the guest, and answers with these and `origin`. */
export const URL_PARTS = [
  'href',
  'protocol',
  'username',
  'password',
  'host',
  'hostname',
  'port',
  'pathname',
  'search',
  'hash',
] as const

export type UrlPart = (typeof URL_PARTS)[number]

export interface UrlQuestion {
  url: string
  base?: string
  set?: [part: UrlPart, value: string]
}
