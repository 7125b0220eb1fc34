import { Client } from 'undici'
import { type Figure, figure, median, type Target, typical } from './figures.js'
import type { Host } from './setup.js'

export interface Request {
  slug: string
  path: string
  /** A text that the page must hold. So an original that stands in for a failed override cannot count as one. */
  shows: string
}

export interface Extent {
  connections?: number
  seconds?: number
  requests?: number
  signal?: AbortSignal
}

/** `cpuMs` is on all of the server's threads, and `mainMs` on the main one. */
interface Usage {
  cpuMs: number
  mainMs: number
  rssBytes: number
}

/** The times are for one request. */
export interface Load extends Usage {
  perSecond: number
  latencies: number[]
}

export const usageOf = async (host: Host): Promise<Usage> => (await host.send('localhost', '/bench')).json

/**
 * Sends requests over kept-alive connections to 127.0.0.1, each as soon as the one before is answered, until `seconds`
 * have passed or `requests` are sent. A failed request ends the run.
 */
export async function load(host: Host, next: () => Request, extent: Extent): Promise<Load> {
  const { connections = 8, seconds = Infinity, requests = Infinity, signal } = extent
  const latencies: number[] = []
  let sent = 0
  const before = await usageOf(host)
  const start = performance.now()
  async function keepAsking(): Promise<void> {
    const client = new Client(`http://127.0.0.1:${host.port}`)
    while (sent++ < requests && performance.now() - start < seconds * 1000 && !signal?.aborted) {
      const { slug, path, shows } = next()
      const asked = performance.now()
      const { statusCode, body } = await client.request({ method: 'GET', path, headers: { host: `${slug}.localhost` } })
      const page = Buffer.from(await body.arrayBuffer())
      latencies.push(performance.now() - asked)
      if (statusCode !== 200) throw new Error(`${path} of ${slug} gave ${statusCode}.`)
      if (!page.includes(shows)) throw new Error(`${path} of ${slug} does not show ${shows}.`)
    }
    await client.close()
  }
  await Promise.all(Array.from({ length: connections }, keepAsking))
  const perSecond = (latencies.length / (performance.now() - start)) * 1000
  const after = await usageOf(host)
  const each = (key: keyof Usage): number => (after[key] - before[key]) / latencies.length
  return { perSecond, cpuMs: each('cpuMs'), mainMs: each('mainMs'), rssBytes: after.rssBytes, latencies }
}

/** The median time of requests sent one after another, in milliseconds. */
export async function latency(host: Host, next: () => Request, requests = 25): Promise<number> {
  return median((await load(host, next, { connections: 1, requests })).latencies)
}

/** The throughput of one side over that of another, with the rates and CPU times behind it. */
export function throughput<Side extends string>(
  measure: string,
  rounds: Record<Side, Load>[],
  sides: [NoInfer<Side>, NoInfer<Side>],
  target: Target = {},
): Figure {
  const both = (key: keyof Usage | 'perSecond'): string =>
    sides.map((side) => typical(rounds, (round) => round[side][key])).join(' and ')
  return figure(
    measure,
    rounds.map((round) => round[sides[0]].perSecond / round[sides[1]].perSecond),
    {
      ...target,
      note: `${both('perSecond')} requests/s; ${both('cpuMs')} ms of CPU, ${both('mainMs')} on the main thread`,
    },
  )
}
