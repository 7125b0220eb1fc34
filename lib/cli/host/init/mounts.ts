import { readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { type Application, appRoutes, conventionExtension } from '../application.js'
import { MOUNTS } from '../layout.js'
import { MOUNT } from '../templates.js'
import { type Step, unsure } from './plan.js'

/** The first release wrote this line into the mounts. They are dynamic without it, and `cacheComponents` refuses it. */
export const FORCE_DYNAMIC = /^export const dynamic = (['"])force-dynamic\1;?\r?\n/m

/** The route handler that serves one of `MOUNTS`, also from inside a route group. */
export function findMount(folder: string): string | undefined {
  return appRoutes().find(({ kind, route }) => kind === 'handler' && route === `/${folder}`)?.file
}

function planMount(app: Application, folder: string): Step {
  const base = `/${posix.dirname(folder)}`
  // Next refuses a page or a second dynamic segment beside the mount.
  const isRival = ({ route }: { route: string }) => route === base || route.startsWith(`${base}/[`)
  const file = findMount(folder) ?? appRoutes().find(isRival)?.file
  if (!file) return { file: `${app.appDir}/${folder}/route.${conventionExtension(app)}`, text: MOUNT }
  const text = readFileSync(file, 'utf8')
  if (!text.includes('standin/next/server')) throw unsure(file, `is in Standin's way at ${base}`, 'Move it.')
  return FORCE_DYNAMIC.test(text) ? { file, text: text.replace(FORCE_DYNAMIC, '') } : { file }
}

export const mountPlans = (app: Application): (() => Step)[] => MOUNTS.map((folder) => () => planMount(app, folder))
