const PREFIX = 'standin-unsaved:'

/** Edits that the server does not have yet. They last as long as the tab, also through a reload or a sign-in. */
interface Unsaved {
  read(): string | null
  keep(text: string): void
  drop(): void
}

export function unsaved(...owner: (string | number | null | undefined)[]): Unsaved {
  const key = PREFIX + JSON.stringify(owner)
  return {
    read: () => sessionStorage.getItem(key),
    keep(text) {
      try {
        sessionStorage.setItem(key, text)
      } catch {
        // The browser has no room. An older text must not come back in place of this one.
        sessionStorage.removeItem(key)
      }
    },
    drop: () => sessionStorage.removeItem(key),
  }
}

export function hasUnsaved(): boolean {
  return Object.keys(sessionStorage).some((key) => key.startsWith(PREFIX))
}
