/** Standin's proxy and pages share memory, so it cannot work where a platform runs them apart. */
import { StandinError } from '../../common/errors.js'

type Env = Record<string, string | undefined>

/** Each platform, by the variables that it sets while it builds or serves. */
const PLATFORMS: Record<string, (env: Env) => unknown> = {
  // `vercel env pull` also writes VERCEL into a developer's `.env.local`, together with an empty VERCEL_URL.
  Vercel: (env) => env.NOW_BUILDER || (env.VERCEL && env.VERCEL_URL !== '' && env.VERCEL_ENV !== 'development'),
  Netlify: (env) => env.NETLIFY,
  Cloudflare: (env) => env.CF_PAGES || env.WORKERS_CI,
  OpenNext: (env) => env.OPEN_NEXT_ORIGIN,
  'AWS Amplify': (env) => env.AWS_APP_ID && env.AWS_BRANCH,
  'AWS Lambda': (env) => env.AWS_LAMBDA_FUNCTION_NAME,
}

export const NEEDS_ONE_PROCESS =
  'Standin needs the proxy and the pages in one long-running Node process: "next start", or output: \'standalone\'.'

export function unsupportedPlatform(platform: string): StandinError {
  return new StandinError('config-invalid', `Standin cannot run on ${platform}. ${NEEDS_ONE_PROCESS}`)
}

/** Throws if the environment is that of a platform on which Standin cannot work. */
export function refusePlatform(env: Env): void {
  const platform = Object.keys(PLATFORMS).find((name) => PLATFORMS[name]?.(env))
  if (platform) throw unsupportedPlatform(platform)
}

/** The part of a Next configuration that decides how it is deployed. */
export interface Deployment {
  output?: unknown
  adapterPath?: unknown
}

/** Throws if the configuration builds for anything but Next's own server. */
export function refuseDeployment({ output, adapterPath }: Deployment): void {
  if (output === 'export') {
    throw new StandinError('config-invalid', `With output: 'export' there is no server. ${NEEDS_ONE_PROCESS}`)
  }
  if (adapterPath) throw unsupportedPlatform(`the deployment adapter ${adapterPath}`)
}
