// Builds when needed, then runs `next start` in this process, so that signals reach the server itself.
import { randomBytes } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import './build-demo.mjs'

const port = process.env.PORT || '3000'
const dataDir = process.env.STANDIN_DATA_DIR || '.data'
const passwordFile = join(dataDir, 'demo-password')

mkdirSync(dataDir, { recursive: true })
if (!existsSync(passwordFile)) writeFileSync(passwordFile, randomBytes(12).toString('base64url'), { mode: 0o600 })
process.env.DEMO_PASSWORD ||= readFileSync(passwordFile, 'utf8')
process.env.NODE_ENV = 'production'
process.env.NEXT_TELEMETRY_DISABLED = '1'

process.argv.splice(2, 0, 'start', '--port', port)
await import('next/dist/bin/next')

const isReady = () =>
  fetch(`${process.env.__NEXT_PRIVATE_ORIGIN}/api/standin/v1/health`).then(
    ({ ok }) => ok,
    () => false,
  )
while (!(await isReady())) await setTimeout(200)

console.log(`
  The demo is ready.

  Shops      http://acme.localhost:${port}      with plugins
             http://globex.localhost:${port}    with other plugins
             http://initech.localhost:${port}   the original pages
             Sign in as shopper@example.com with the password standin-demo

  Console    http://localhost:${port}/standin
             Sign in as admin@example.com, acme-admin@example.com or acme-dev@example.com
             with the password ${process.env.DEMO_PASSWORD}

  API token  ${process.env.STANDIN_ADMIN_TOKEN ? 'the value of STANDIN_ADMIN_TOKEN' : `in ${join(dataDir, 'admin-token')}`}
`)
