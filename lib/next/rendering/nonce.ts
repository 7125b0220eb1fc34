/** The nonce that the host's proxy allows for styles. Next reads its own from the same request header. */
export function styleNonce(headers: Pick<Headers, 'get'>): string | undefined {
  const policy = headers.get('content-security-policy') ?? headers.get('content-security-policy-report-only')
  return (policy?.match(/style-src[^;]*'nonce-([\w+/=-]+)'/) ?? policy?.match(/'nonce-([\w+/=-]+)'/))?.[1]
}
