/** The editor's text that is not yet a version. It lasts as long as the tab, also through a reload or a sign-in. */
interface Unsaved {
  read(): string | null
  keep(text: string): void
  drop(): void
}

export function unsaved(...owner: (string | number | null | undefined)[]): Unsaved {
  const key = `standin:${JSON.stringify(owner)}`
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
