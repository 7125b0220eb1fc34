import { z } from 'zod'
import { page, SearchQuery } from '../schemas/common.js'
import { Media } from '../schemas/media.js'
import type { Routes } from './route.js'

export const mediaRoutes = {
  'GET /tenants/{tenant}/media': {
    id: 'listMedia',
    summary: "The tenant's images and fonts, newest first",
    permission: 'read',
    query: SearchQuery.extend({ kind: z.enum(['image', 'font']).optional() }),
    response: page(Media),
  },
  'POST /tenants/{tenant}/media': {
    id: 'uploadMedia',
    summary: 'Upload an image or a font',
    permission: 'develop',
    query: z.strictObject({ filename: z.string().min(1).max(255).describe('The content tells the type, not this.') }),
    body: 'file',
    fileLimit: 'mediaFileBytes',
    response: Media,
    status: 201,
  },
  'GET /tenants/{tenant}/media/{name}': {
    id: 'getMedia',
    summary: 'Download an image or a font',
    permission: 'read',
    response: '*/*',
  },
  'DELETE /tenants/{tenant}/media/{name}': {
    id: 'deleteMedia',
    summary: 'Delete an image or a font that no setting names',
    permission: 'release',
  },
} as const satisfies Routes
