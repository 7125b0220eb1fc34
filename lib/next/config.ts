import { existsSync } from 'node:fs'
import { join, relative } from 'node:path'
import type { NextConfig } from 'next'
import { findConfigFile } from '../app-routes/project.js'
import { StandinError } from '../common/errors.js'
import { distPath } from '../common/paths.js'
import { rescueStores } from '../server/rescue-store.js'
import type { Build } from './build.js'
import { withStandaloneFiles } from './standalone.js'
import { bytesOf, PROXY_BODY_LIMIT } from './support/body-size.js'
import {
  type Conventions,
  DEFAULT_PAGE_EXTENSIONS,
  ignoredProxyFault,
  notStartedFault,
  startsStandin,
} from './support/convention-files.js'
import { supportedNext } from './support/next-version.js'
import { refuseDeployment, refusePlatform, unsupportedPlatform } from './support/platform.js'

type ConfigFunction = (phase: string, context: { defaultConfig: NextConfig }) => NextConfig | Promise<NextConfig>

/** The name under which Next's bundles import the host's `standin.config`. */
const CONFIG_ALIAS = 'standin-host-config'

function requireOwnServer(config: NextConfig, projectDir: string): void {
  refusePlatform(process.env)
  const { adapterPath } = { ...config.experimental, ...config } as { adapterPath?: string }
  refuseDeployment({ output: config.output, adapterPath: adapterPath ?? process.env.NEXT_ADAPTER_PATH })
  // OpenNext shows itself to the build only by forcing standalone output, and by its working folder.
  if (process.env.NEXT_PRIVATE_STANDALONE && existsSync(join(projectDir, '.open-next'))) {
    throw unsupportedPlatform('OpenNext')
  }
}

function requireConventionFiles(conventions: Conventions): void {
  const fault =
    ignoredProxyFault(conventions) ?? (startsStandin(conventions) ? undefined : notStartedFault(conventions))
  if (fault) throw new StandinError('config-invalid', fault)
}

function extend(config: NextConfig, phase: string): NextConfig {
  const projectDir = process.cwd()
  const next = supportedNext(projectDir)
  requireOwnServer(config, projectDir)
  // `next start` reads the configuration again, perhaps where the sources are not.
  if (phase === 'phase-production-server') return config
  // A build and `next dev` empty `distDir` right after they have read the configuration, so data in it must move now.
  rescueStores(projectDir, config.distDir)
  const configFile = findConfigFile(projectDir)
  if (!configFile) {
    throw new StandinError('config-invalid', `${projectDir} has no standin.config.ts. Run "npx standin init" there.`)
  }
  requireConventionFiles({ projectDir, next, pageExtensions: config.pageExtensions ?? DEFAULT_PAGE_EXTENSIONS })

  const { proxyClientMaxBodySize, middlewareClientMaxBodySize } = config.experimental ?? {}
  // Next 15 still reads `experimental.turbo`, but lets a key of `turbopack` replace its namesake there.
  const olderTurbopack = (config.experimental as { turbo?: NextConfig['turbopack'] } | undefined)?.turbo
  const hasShells = Boolean(config.cacheComponents ?? config.experimental?.cacheComponents)
  const build: Build = {
    dist: relative(projectDir, distPath('')),
    basePath: config.basePath ?? '',
    cutAtBytes: bytesOf(proxyClientMaxBodySize ?? middlewareClientMaxBodySize ?? PROXY_BODY_LIMIT),
    actionBytes: bytesOf(config.experimental?.serverActions?.bodySizeLimit ?? '1mb'),
    hasShells,
    declinesPrefetches: hasShells && next.misreadsFreshPrefetches,
  }
  return {
    ...config,
    env: { ...config.env, STANDIN_BUILD: JSON.stringify(build) },
    ...(next.injectsInstrumentation && {
      instrumentationInject: [...(config.instrumentationInject ?? []), distPath('next/register.js')],
    }),
    turbopack: {
      ...config.turbopack,
      resolveAlias: {
        ...olderTurbopack?.resolveAlias,
        ...config.turbopack?.resolveAlias,
        [CONFIG_ALIAS]: `./${configFile}`,
      },
    },
    webpack(webpackConfig, context) {
      webpackConfig.resolve.alias[CONFIG_ALIAS] = join(projectDir, configFile)
      return config.webpack?.(webpackConfig, context) ?? webpackConfig
    },
    // A host's builder, such as Firebase App Hosting, may ask for standalone output through the environment.
    ...((config.output === 'standalone' || process.env.NEXT_PRIVATE_STANDALONE) && {
      compiler: withStandaloneFiles(config),
    }),
  }
}

/**
 * Wraps the host's Next configuration. It returns a function, so it goes outermost. Any object is accepted, because other
 * wrappers give their results types of their own, often made for another version of Next.
 */
export function withStandin(config: NextConfig | Promise<NextConfig> | ConfigFunction | object = {}): ConfigFunction {
  return async (phase, context) => extend(await (typeof config === 'function' ? config(phase, context) : config), phase)
}
