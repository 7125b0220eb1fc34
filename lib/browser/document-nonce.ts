/** After a navigation, the policy in force is still that of the document, and not that of the request. */
export function documentNonce(ofRequest: string): string {
  const inDocument = (selector: string): string | undefined =>
    globalThis.document?.querySelector<HTMLElement>(selector)?.nonce
  return inDocument('link[rel=stylesheet][nonce]') || inDocument('script[nonce]') || ofRequest
}
