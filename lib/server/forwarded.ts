import type { IncomingHttpHeaders } from 'node:http'
import { BlockList, isIP, type Socket } from 'node:net'

/** Where a request came from and went to, as far as that can be believed. */
export interface Provenance {
  address: string
  host: string
  secure: boolean
}

type IsTrusted = (address: string) => boolean

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4')

function isLoopback(address: string): boolean {
  return address === '::1' || (address.startsWith('127.') && isIP(address) === 4)
}

/** Without the IPv6 prefix of a dual-stack socket, and without the port that some proxies add. */
function plainAddress(address = ''): string {
  return address
    .trim()
    .replace(/^\[(.*)\](:\d+)?$/, '$1')
    .replace(/^(?:::ffff:)?(\d+\.\d+\.\d+\.\d+)(:\d+)?$/i, '$1')
}

export function trusting(proxies: string[]): IsTrusted {
  const ranges = new BlockList()
  for (const proxy of proxies) {
    const [address = '', bits] = proxy.split('/')
    if (bits) ranges.addSubnet(address, Number(bits), familyOf(address))
    else ranges.addAddress(address, familyOf(address))
  }
  return (address) => isLoopback(address) || (proxies.length > 0 && ranges.check(address, familyOf(address)))
}

function listIn(header: string | string[] | undefined): string[] {
  return header ? String(header).split(',') : []
}

/** Each proxy appends its own peer, so the list is believed from the end, up to the first untrusted address. */
function clientAddress(peer: string, hops: string[], isTrusted: IsTrusted): string {
  let address = peer
  for (const hop of hops.map(plainAddress).reverse()) {
    if (!isIP(hop)) break
    address = hop
    if (!isTrusted(hop)) break
  }
  return address
}

export function isFromThisMachine(socket: Socket): boolean {
  const peer = plainAddress(socket.remoteAddress)
  return isLoopback(peer) || (peer !== '' && socket.remoteAddress === socket.localAddress)
}

export function provenanceOf(socket: Socket, headers: IncomingHttpHeaders, isTrusted: IsTrusted): Provenance {
  const direct = {
    address: plainAddress(socket.remoteAddress),
    host: headers.host ?? '',
    secure: 'encrypted' in socket,
  }
  if (!isFromThisMachine(socket) && !isTrusted(direct.address)) return direct
  const scheme = listIn(headers['x-forwarded-proto'])[0]?.trim()
  return {
    address: clientAddress(direct.address, listIn(headers['x-forwarded-for']), isTrusted),
    host: listIn(headers['x-forwarded-host'])[0]?.trim() || direct.host,
    secure: scheme ? scheme.toLowerCase() === 'https' : direct.secure,
  }
}
