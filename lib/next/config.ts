import { join, relative } from 'node:path'
import type { NextConfig } from 'next'
import { checkOverrideRoutes, syncOverrideRoutes } from '../app-routes/override-routes.js'
import { findConfigFile } from '../app-routes/project.js'
import { readRouteTable } from '../app-routes/table.js'
import { StandinError } from '../common/errors.js'
import { distPath } from '../common/paths.js'
import type { Build } from './build.js'
import { standaloneFiles } from './standalone.js'

type ConfigFunction = (phase: string, context: { defaultConfig: NextConfig }) => NextConfig | Promise<NextConfig>

/** The name under which Next's bundles import the host's `standin.config`. */
const CONFIG_ALIAS = 'standin-host-config'

function requireOverrideRoutes(projectDir: string): void {
  const faults = checkOverrideRoutes(projectDir).map(({ file, fault }) => `  ${file} is ${fault}\n`)
  if (faults.length === 0) return
  throw new StandinError(
    'config-invalid',
    `The override routes do not match the extensible pages:\n${faults.join('')}Run "npx standin sync" and commit the result.`,
  )
}

/** Next takes a number, or a size such as `10mb`. */
function bytesOf(size: number | string): number {
  const unit = String(size).match(/([kmgtp])b$/i)?.[1] ?? 'b'
  return Number.parseFloat(String(size)) * 1024 ** 'bkmgtp'.indexOf(unit.toLowerCase())
}

function extend(config: NextConfig, phase: string): NextConfig {
  // `next start` reads the configuration again, perhaps where the sources are not.
  if (phase === 'phase-production-server') return config
  const projectDir = process.cwd()
  const configFile = findConfigFile(projectDir)
  if (!configFile) {
    throw new StandinError('config-invalid', `${projectDir} has no standin.config.ts. Run "npx standin init" there.`)
  }
  if (phase === 'phase-development-server') syncOverrideRoutes(projectDir)
  if (phase === 'phase-production-build') requireOverrideRoutes(projectDir)

  const build: Build = {
    dist: relative(projectDir, distPath('')),
    basePath: config.basePath ?? '',
    cutAtBytes: bytesOf(config.experimental?.proxyClientMaxBodySize ?? '10mb'),
    routes: readRouteTable(projectDir),
  }
  return {
    ...config,
    env: { ...config.env, STANDIN_BUILD: JSON.stringify(build) },
    instrumentationInject: [...(config.instrumentationInject ?? []), distPath('next/register.js')],
    turbopack: {
      ...config.turbopack,
      resolveAlias: { ...config.turbopack?.resolveAlias, [CONFIG_ALIAS]: `./${configFile}` },
    },
    webpack(webpackConfig, context) {
      webpackConfig.resolve.alias[CONFIG_ALIAS] = join(projectDir, configFile)
      return config.webpack?.(webpackConfig, context) ?? webpackConfig
    },
    ...(config.output === 'standalone' && {
      outputFileTracingIncludes: {
        ...config.outputFileTracingIncludes,
        '/api/standin/**': standaloneFiles(projectDir),
      },
    }),
  }
}

/** Wraps the host's Next configuration. It returns a function, so it goes outermost. */
export function withStandin(config: NextConfig | Promise<NextConfig> | ConfigFunction = {}): ConfigFunction {
  return async (phase, context) => extend(await (typeof config === 'function' ? config(phase, context) : config), phase)
}
