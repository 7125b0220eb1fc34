/** Thrown to end a call early. Error boundaries must let it pass. */
export class Navigation {
  /** Null for `notFound()`. */
  readonly location: string | null

  constructor(location: string | null) {
    this.location = location
  }
}

export function redirect(path: string | URL): never {
  throw new Navigation(String(path))
}

export function notFound(): never {
  throw new Navigation(null)
}

export function isNavigation(thrown: unknown): thrown is Navigation {
  return thrown instanceof Navigation
}
