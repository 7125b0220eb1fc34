import { z } from 'zod'
import { page, SearchQuery, Time } from '../schemas/common.js'
import { Choices, Percent, Point, Revision } from '../schemas/points.js'
import type { Routes } from './route.js'

export const pointRoutes = {
  'GET /tenants/{tenant}/points': {
    id: 'listPoints',
    summary: 'Each point, with what is live and its health',
    permission: 'read',
    query: SearchQuery,
    response: page(Point),
  },
  'GET /tenants/{tenant}/points/{point}': {
    id: 'getPoint',
    summary: 'One point',
    permission: 'read',
    response: Point,
  },
  'PUT /tenants/{tenant}/points/{point}': {
    id: 'activate',
    summary: 'Choose what is live. An empty list restores the original',
    permission: 'release',
    body: z.strictObject({ plugins: Choices, revision: Revision }),
    response: Point,
  },
  'POST /tenants/{tenant}/points/{point}/rollback': {
    id: 'rollBack',
    summary: 'Make the previous activation live again',
    permission: 'release',
    body: z.strictObject({ revision: Revision }),
    response: Point,
  },
  'PUT /tenants/{tenant}/points/{point}/rollout': {
    id: 'startRollout',
    summary: 'Give a percentage of visitors other plugins',
    permission: 'release',
    body: z.strictObject({ plugins: Choices, percent: Percent, revision: Revision }),
    response: Point,
  },
  'PATCH /tenants/{tenant}/points/{point}/rollout': {
    id: 'adjustRollout',
    summary: "Change the rollout's percentage",
    permission: 'release',
    body: z.strictObject({ percent: Percent, revision: Revision }),
    response: Point,
  },
  'POST /tenants/{tenant}/points/{point}/rollout/promote': {
    id: 'promoteRollout',
    summary: "Make the rollout's plugins live for everyone",
    permission: 'release',
    body: z.strictObject({ revision: Revision }),
    response: Point,
  },
  'DELETE /tenants/{tenant}/points/{point}/rollout': {
    id: 'stopRollout',
    summary: 'Return everyone to the stable side',
    permission: 'release',
    body: z.strictObject({ revision: Revision }),
    response: Point,
  },
  'POST /tenants/{tenant}/points/{point}/schedules': {
    id: 'schedule',
    summary: 'Activate at a set time',
    permission: 'release',
    body: z.strictObject({ plugins: Choices, at: Time, revision: Revision }),
    response: Point,
    status: 201,
  },
  'DELETE /tenants/{tenant}/points/{point}/schedules/{id}': {
    id: 'cancelSchedule',
    summary: 'Cancel a scheduled activation',
    permission: 'release',
    response: Point,
  },
} as const satisfies Routes
