import { expect, test } from 'vitest'
import { workspace } from '../support/command.js'
import { freePort } from '../support/free-port.js'
import { listen } from '../support/http.js'

test('help names the commands and the exit codes, and each command has its own', async () => {
  const { must } = workspace()
  expect(await must(['--help'])).toMatch(
    /For plugin authors:.*push.*For hosts:.*doctor.*For operators:.*backup.*Exit codes:/s,
  )
  expect(await must(['point', 'add', '--help'])).toMatch(/--id <id>.*--json/s)
})

test('a wrong command line exits with 2, and is JSON too under --json', async () => {
  const { run, json } = workspace()
  expect(await run(['psuh'])).toMatchObject({ code: 2, stderr: expect.stringContaining('Did you mean push?') })
  expect(await json(['push'])).toMatchObject({ exit: 2, error: { code: 'bad-request' } })
  expect(await run(['push', 'a.tsx', '--grant', 'browser'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Add --activate'),
  })
})

test('a missing file or a folder is named, without a stack', async () => {
  const { run } = workspace({ 'src/a.tsx': '' })
  expect(await run(['check', 'gone.tsx'])).toEqual({ code: 2, stdout: '', stderr: 'gone.tsx does not exist.\n' })
  expect((await run(['pack', 'src'])).stderr).toMatch(/^src is a folder/)
  expect((await run(['check', 'src/a.tsx'])).stderr).toContain('Run "standin types"')
})

test('a server that is down exits with 5, and an address that is not Standin with 2', async () => {
  const { json } = workspace({}, { STANDIN_TENANT: 'acme', STANDIN_TOKEN: 'token' })
  const down = await json(['list', '--url', `127.0.0.1:${await freePort()}`])
  expect(down).toMatchObject({ exit: 5, error: { code: 'unreachable' } })

  const other = await listen(() => new Response('<h1>Shop</h1>', { headers: { 'content-type': 'text/html' } }))
  const wrong = await json(['list', '--url', `127.0.0.1:${other.port}`]).finally(other.close)
  expect(wrong).toMatchObject({ exit: 2, error: { detail: expect.stringContaining("not as Standin's API") } })
})
