/** People leave out the start of an address: "example.com/sale" and "help@example.com" are both meant as links. */
export function completeLink(typed: string): string {
  const address = typed.trim()
  if (/^[^\s:/@]+@[^\s:/@]+\.\w+$/.test(address)) return `mailto:${address}`
  return /^[\w-]+(\.[\w-]+)+([/?#]|$)/.test(address) ? `https://${address}` : address
}
