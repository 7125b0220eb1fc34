/** A short tag that tells apart accounts with the same email address. It comes from the id, so nobody can choose it. */
export function tagOf({ id }: { id: string }): string {
  return `#${id.slice(-8)}`
}

/** How the audit names an account. */
export function actorOf(account: { id: string; email: string }): string {
  return `${account.email} ${tagOf(account)}`
}
