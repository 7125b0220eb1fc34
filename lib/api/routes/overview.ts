import { ActivationQuery, Activations, SelectionOutcome, SelectionRequest, Summary } from '../schemas/overview.js'
import type { Routes } from './route.js'

export const overviewRoutes = {
  'GET /activations': {
    id: 'listActivations',
    summary: 'The active plugins of all tenants, with their state and recent figures',
    permission: 'platform',
    query: ActivationQuery,
    response: Activations,
  },
  'GET /activations/summary': {
    id: 'summarizeActivations',
    summary: 'The counts at each point, and the slowest and busiest plugins',
    permission: 'platform',
    response: Summary,
  },
  'POST /activations/actions': {
    id: 'actOnActivations',
    summary: 'Switch off, switch on, resume or deactivate several plugins',
    permission: 'platform',
    body: SelectionRequest,
    response: SelectionOutcome,
  },
} as const satisfies Routes
