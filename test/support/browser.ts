import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome']
const QUIET = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update']

/** An installed Chromium; else on Linux the one in the `@sparticuz/chromium` package; else Playwright's download. */
async function findChromium() {
  if (process.env.CHROMIUM_PATH) return process.env.CHROMIUM_PATH
  const installed = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find(existsSync)
  if (installed) return installed
  if (process.platform === 'linux' && process.arch === 'x64') {
    // The package unpacks the system libraries that Chromium needs only when it believes itself on AWS Lambda.
    process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x'
    return (await import('@sparticuz/chromium')).default.executablePath()
  }
  if (!existsSync(chromium.executablePath())) {
    execFileSync(process.execPath, ['node_modules/playwright-core/cli.js', 'install', 'chromium'], { stdio: 'inherit' })
  }
  return chromium.executablePath()
}

export async function launchBrowser() {
  return chromium.launch({ executablePath: await findChromium(), args: QUIET })
}
