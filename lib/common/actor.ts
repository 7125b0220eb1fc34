/** Several accounts can have one address. This tells them apart, and nobody can choose it. */
export function tagOf({ id }: { id: string }): string {
  return `#${id.slice(-8)}`
}

/** How the audit names an account. */
export function actorOf(account: { id: string; email: string }): string {
  return `${account.email} ${tagOf(account)}`
}
