export interface Finding {
  /** A problem makes `standin doctor` exit with 1. A warning does not, and a note is only worth knowing. */
  level: 'problem' | 'warning' | 'note'
  message: string
}

export function problem(message: string): Finding {
  return { level: 'problem', message }
}

export function warning(message: string): Finding {
  return { level: 'warning', message }
}

export function note(message: string): Finding {
  return { level: 'note', message }
}

export const RUN_INIT = 'Run "standin init".'
