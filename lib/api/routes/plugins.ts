import { z } from 'zod'
import { Reuse } from '../schemas/activity.js'
import { Label, page, queryNumber, SearchQuery } from '../schemas/common.js'
import { Draft, Library, Plugin, PreviewLink, UploadQuery, Version } from '../schemas/plugins.js'
import { Choice, SitePath } from '../schemas/points.js'
import type { Routes } from './route.js'

const Data = z
  .enum(['live', 'sample'])
  .optional()
  .describe("With `sample`, the plugins render the point's sample data.")
const EDITING = 'For a frame in an editor: the page tells its parent of failures, and the link sets no cookie.'

export const pluginRoutes = {
  'GET /tenants/{tenant}/plugins': {
    id: 'listPlugins',
    summary: "The tenant's plugins and their versions",
    permission: 'read',
    query: SearchQuery.extend({ point: Label.optional().describe('Only plugins that extend this point.') }),
    response: page(Plugin),
  },
  'POST /tenants/{tenant}/plugins': {
    id: 'uploadPlugin',
    summary: 'Upload a plugin as a new version',
    permission: 'develop',
    query: UploadQuery.extend({
      basedOn: queryNumber(0, 1_000_000_000)
        .optional()
        .describe('The version that was edited, or 0 for a new plugin. If there is a newer one, this gets 409.'),
    }),
    body: 'file',
    response: Version.extend({
      created: z.boolean().describe('False when the content is unchanged.'),
      trial: z
        .array(z.object({ point: z.string(), cpuMs: z.number(), limitMs: z.number(), reuse: Reuse.optional() }))
        .optional()
        .describe('The CPU time of each render on its sample data, and the most that it may take.'),
    }),
    status: 201,
  },
  'GET /tenants/{tenant}/plugins/{name}': {
    id: 'getPlugin',
    summary: 'One plugin',
    permission: 'read',
    response: Plugin,
  },
  'DELETE /tenants/{tenant}/plugins/{name}': {
    id: 'deletePlugin',
    summary: 'Delete a plugin that is not in use',
    permission: 'release',
  },
  'GET /tenants/{tenant}/plugins/{name}/versions/{version}': {
    id: 'getVersion',
    summary: 'One version, by number or as `latest`',
    permission: 'read',
    response: Version,
  },
  'DELETE /tenants/{tenant}/plugins/{name}/versions/{version}': {
    id: 'deleteVersion',
    summary: 'Delete a version that is not in use',
    permission: 'release',
  },
  'GET /tenants/{tenant}/plugins/{name}/versions/{version}/source': {
    id: 'getSource',
    summary: "Download a version's file, as UTF-8",
    permission: 'read',
    response: 'text/plain',
  },
  'POST /tenants/{tenant}/plugins/{name}/versions/{version}/resume': {
    id: 'resumeVersion',
    summary: "End a version's suspension now",
    permission: 'release',
  },
  'GET /tenants/{tenant}/libraries': {
    id: 'listLibraries',
    summary: "Every version of the tenant's libraries",
    permission: 'read',
    query: SearchQuery,
    response: page(Library),
  },
  'POST /tenants/{tenant}/libraries': {
    id: 'uploadLibrary',
    summary: 'Upload a version of a library',
    permission: 'develop',
    query: UploadQuery.extend({ name: Label, version: Label.describe('Such as `1.2.0`.') }),
    body: 'file',
    response: Library.extend({ created: z.boolean() }),
    status: 201,
  },
  'DELETE /tenants/{tenant}/libraries/{name}/versions/{version}': {
    id: 'deleteLibrary',
    summary: 'Delete a version of a library that nothing imports',
    permission: 'release',
  },
  'GET /tenants/{tenant}/libraries/{name}/versions/{version}/source': {
    id: 'getLibrarySource',
    summary: "Download a library's file, as UTF-8",
    permission: 'read',
    response: 'text/plain',
  },
  'POST /tenants/{tenant}/drafts': {
    id: 'saveDraft',
    summary: "Replace the caller's draft of a plugin, and get its preview link. No version is made",
    permission: 'develop',
    query: UploadQuery.extend({
      path: SitePath.optional(),
      data: Data,
      editing: z.stringbool().optional().describe(EDITING),
    }),
    body: 'file',
    response: Draft,
  },
  'PUT /tenants/{tenant}/drafts/{name}/refusal': {
    id: 'showDraftRefusal',
    summary: "Show over the caller's draft why a later save was refused, until one is accepted",
    permission: 'develop',
    body: z.strictObject({ message: z.string().min(1).max(20_000) }),
  },
  'DELETE /tenants/{tenant}/drafts/{name}': {
    id: 'deleteDraft',
    summary: "Discard the caller's draft of a plugin",
    permission: 'develop',
  },
  'POST /tenants/{tenant}/previews': {
    id: 'createPreview',
    summary: 'Make a link that shows these versions on the real site to its holder only',
    permission: 'develop',
    body: z.strictObject({
      point: Label,
      plugins: z.array(Choice.omit({ grant: true })).max(50),
      path: SitePath.optional(),
      data: Data,
      exact: z.boolean().optional().describe('A setting that is left out then has its default, not its live value.'),
      editing: z.boolean().optional().describe(EDITING),
      replaces: z
        .string()
        .max(2000)
        .optional()
        .describe('With `editing`, the token of the last such preview, which this one updates.'),
      minutes: z
        .int()
        .min(1)
        .max(7 * 24 * 60)
        .default(60),
    }),
    response: PreviewLink,
    status: 201,
  },
} as const satisfies Routes
