/**
 * The nonce for a style or a link. After a client-side navigation, the policy in force is still that of the document,
 * so its nonce wins over the request's.
 */
export function documentNonce(ofRequest: string): string {
  const inDocument = (selector: string): string | undefined =>
    globalThis.document?.querySelector<HTMLElement>(selector)?.nonce
  return inDocument('link[rel=stylesheet][nonce]') || inDocument('script[nonce]') || ofRequest
}
