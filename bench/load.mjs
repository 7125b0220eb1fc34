import { Client } from 'undici'

const FALLBACK = Buffer.from('title="the original"')

/**
 * Sends requests over kept-alive connections to 127.0.0.1, each as soon as the one before is answered, until `seconds`
 * have passed or `requests` are sent. A fallback to the original must not count as an override, so it is an error.
 */
export async function load(host, { slug, path, connections = 8, seconds = 600, requests = 1e6, mayFallBack = false }) {
  const nextSlug = typeof slug === 'function' ? slug : () => slug
  const latencies = []
  let sent = 0
  const before = await usage(host)
  const start = performance.now()
  await Promise.all(
    Array.from({ length: connections }, async () => {
      const client = new Client(`http://127.0.0.1:${host.port}`)
      while (sent++ < requests && performance.now() - start < seconds * 1000) {
        const asked = performance.now()
        const headers = { host: `${nextSlug()}.localhost` }
        const { statusCode, body } = await client.request({ method: 'GET', path, headers })
        const page = Buffer.from(await body.arrayBuffer())
        latencies.push(performance.now() - asked)
        if (statusCode !== 200) throw new Error(`${headers.host}${path} gave ${statusCode}.`)
        if (!mayFallBack && page.includes(FALLBACK))
          throw new Error(`${headers.host}${path} fell back to the original.`)
      }
      await client.close()
    }),
  )
  const perSecond = (latencies.length / (performance.now() - start)) * 1000
  const after = await usage(host)
  const each = (key) => (after[key] - before[key]) / latencies.length
  return { perSecond, cpuMs: each('cpuMs'), mainMs: each('mainMs'), rssBytes: after.rssBytes, latencies }
}

const usage = async (host) => (await host.send('localhost', '/bench')).json
