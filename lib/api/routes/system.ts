import { z } from 'zod'
import { AnyObject } from '../schemas/common.js'
import type { Routes } from './route.js'

export const systemRoutes = {
  'GET /health': {
    id: 'getHealth',
    summary: '200 when this server is ready for requests, else 503',
    permission: 'public',
    byAddress: true,
    response: z.object({ status: z.enum(['ready', 'degraded']).describe('`degraded` while the database is down.') }),
  },
  'GET /live': {
    id: 'getLiveness',
    summary: '200 for as long as the process answers',
    permission: 'public',
    byAddress: true,
    response: z.object({ status: z.literal('alive') }),
  },
  'GET /metrics': {
    id: 'getMetrics',
    summary: 'Prometheus metrics',
    permission: 'metrics',
    byAddress: true,
    response: 'text/plain',
  },
  'GET /openapi.json': {
    id: 'getOpenApi',
    summary: 'This document',
    permission: 'public',
    response: AnyObject,
  },
} as const satisfies Routes
