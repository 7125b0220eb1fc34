export interface Finding {
  /** A problem makes `standin doctor` exit with 1. A warning does not. */
  level: 'problem' | 'warning'
  message: string
}

export function problem(message: string): Finding {
  return { level: 'problem', message }
}

export function warning(message: string): Finding {
  return { level: 'warning', message }
}

export const RUN_INIT = 'Run "standin init".'
