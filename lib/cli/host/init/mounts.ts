import { existsSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { findAppRoutes } from '../../../app-routes/pages.js'
import { type Application, conventionExtension } from '../application.js'
import { MOUNTS } from '../layout.js'
import { MOUNT } from '../templates.js'
import { type Step, unsure } from './plan.js'

/** The first release wrote this line into the mounts. They are dynamic without it, and `cacheComponents` refuses it. */
export const FORCE_DYNAMIC = /^export const dynamic = (['"])force-dynamic\1;?\r?\n/m

/** The route handler that serves one of `MOUNTS`, also from inside a route group. */
export function findMount(app: Application, folder: string): string | undefined {
  const inPlace = app.pageExtensions.map((extension) => `${app.appDir}/${folder}/route.${extension}`).find(existsSync)
  const isMount = ({ kind, route }: { kind: string; route: string }) => kind === 'handler' && route === `/${folder}`
  return inPlace ?? findAppRoutes(app.projectDir).find(isMount)?.file
}

function planMount(app: Application, folder: string): Step {
  const base = `/${posix.dirname(folder)}`
  // Next refuses a page or a second dynamic segment beside the mount.
  const isRival = ({ route }: { route: string }) => route === base || route.startsWith(`${base}/[`)
  const file = findMount(app, folder) ?? findAppRoutes(app.projectDir).find(isRival)?.file
  if (!file) return { file: `${app.appDir}/${folder}/route.${conventionExtension(app)}`, text: MOUNT }
  const text = readFileSync(file, 'utf8')
  if (!text.includes('standin/next/server')) throw unsure(file, `is in Standin's way at ${base}`, 'Move it.')
  return FORCE_DYNAMIC.test(text) ? { file, text: text.replace(FORCE_DYNAMIC, '') } : { file }
}

export const mountPlans = (app: Application): (() => Step)[] => MOUNTS.map((folder) => () => planMount(app, folder))
