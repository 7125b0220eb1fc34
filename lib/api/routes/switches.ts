import { z } from 'zod'
import { PageQuery, page } from '../schemas/common.js'
import { ListedSwitch, Reason, SwitchState } from '../schemas/switches.js'
import type { Routes } from './route.js'

const reading = { permission: 'platform', response: SwitchState } as const
const switchingOff = { ...reading, body: z.strictObject({ reason: Reason }) } as const

export const switchRoutes = {
  'GET /switches': {
    id: 'listSwitches',
    summary: 'All that is switched off',
    permission: 'platform',
    query: PageQuery,
    response: page(ListedSwitch),
  },
  'GET /points/{point}/off': {
    ...reading,
    id: 'getPointSwitch',
    summary: 'Whether a point is off, and what that means',
  },
  'PUT /points/{point}/off': { ...switchingOff, id: 'switchPointOff', summary: 'Switch a point off for every tenant' },
  'DELETE /points/{point}/off': { id: 'switchPointOn', summary: 'Switch a point on again', permission: 'platform' },
  'GET /shared/plugins/{name}/off': {
    ...reading,
    id: 'getSharedSwitch',
    summary: 'Whether a shared plugin is off, and what that means',
  },
  'PUT /shared/plugins/{name}/off': {
    ...switchingOff,
    id: 'switchSharedOff',
    summary: 'Switch a shared plugin off for every tenant',
  },
  'DELETE /shared/plugins/{name}/off': {
    id: 'switchSharedOn',
    summary: 'Switch a shared plugin on again',
    permission: 'platform',
  },
  'GET /tenants/{tenant}/plugins/{name}/off': {
    ...reading,
    id: 'getPluginSwitch',
    summary: 'Whether a plugin is off for this tenant, and what that means',
    permission: 'read',
  },
  'PUT /tenants/{tenant}/plugins/{name}/off': {
    ...switchingOff,
    id: 'switchPluginOff',
    summary: 'Switch a plugin off for this tenant',
  },
  'DELETE /tenants/{tenant}/plugins/{name}/off': {
    id: 'switchPluginOn',
    summary: "Switch a tenant's plugin on again",
    permission: 'platform',
  },
} as const satisfies Routes
