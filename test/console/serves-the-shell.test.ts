import { expect, test } from 'vitest'
import { serveConsole } from '../../lib/console/serve.js'

const get = (path: string, method = 'GET') => serveConsole(new Request(`http://localhost${path}`, { method }))

test.each(['/standin', '/standin/', '/standin/tenants/acme/points/site.banner'])(
  '%s is the shell, whose files are immutable',
  async (path) => {
    const shell = get(path)
    expect(shell.headers.get('cache-control')).toBe('no-store')
    const urls = [...(await shell.text()).matchAll(/(?:href|src)="([^"]+)"/g)].map(
      ([, url = '']) => new URL(url, `http://localhost${path}`),
    )
    const files = urls.map(({ pathname }) => get(pathname))
    expect(files.map(({ headers }) => headers.get('content-type')?.split(';')[0])).toEqual([
      'image/svg+xml',
      'text/css',
      'text/javascript',
    ])
    for (const { headers } of files) expect(headers.get('cache-control')).toContain('immutable')
  },
)

test('the shell runs only its own scripts, frames sites, and cannot be framed', () => {
  const policy = () => get('/standin').headers.get('content-security-policy')
  expect(policy()?.split('; ')).toEqual(
    expect.arrayContaining([
      "default-src 'none'",
      "script-src 'self'",
      "frame-ancestors 'none'",
      'frame-src http: https:',
    ]),
  )
  expect(policy()).not.toContain('unsafe')
  expect(policy()).not.toBe(policy())
})

test('nothing of the address is repeated in the shell', async () => {
  expect(await get('/standin/marker"><script>?marker').text()).not.toContain('marker')
})

test.each(['missing.js', '..%2Ffiles.json', '..%2F..%2F..%2Fpackage.json', ''])(
  'the file "%s" is not found',
  (name) => {
    expect(get(`/standin/files/${name}`).status).toBe(404)
  },
)

test('HEAD has no body, and other methods are refused', () => {
  expect(get('/standin', 'HEAD')).toMatchObject({ status: 200, body: null })
  expect(get('/standin', 'POST').status).toBe(405)
})
