import { deleteDraft, saveDraft, showRefusal } from '../../previews/drafts.js'
import { uploadPlugin } from '../../releases/upload.js'
import { getTenant } from '../../tenants/read.js'
import { deletePlugin, deleteVersion } from '../../versions/delete.js'
import { deleteLibrary, getLibrarySource, listLibraries, uploadLibrary } from '../../versions/libraries.js'
import { getPlugin, listPlugins } from '../../versions/list.js'
import { getSource, getVersion } from '../../versions/versions.js'
import type { pluginRoutes } from '../routes/plugins.js'
import type { Handlers } from '../types.js'
import { linkToPreview, pathFor, previewLink } from './preview-link.js'
import { withSearch } from './search.js'
import { answerDownload, answerUpload, versionOf } from './uploads.js'

export const pluginHandlers: Handlers<typeof pluginRoutes> = {
  'GET /tenants/{tenant}/plugins': ({ tenant, query }, { records }) =>
    listPlugins(records, tenant.id, withSearch(query)),

  'POST /tenants/{tenant}/plugins': async ({ by, query, body: bytes, reply }, { records }) =>
    answerUpload(reply, await uploadPlugin(records, by, { ...query, bytes })),

  'GET /tenants/{tenant}/plugins/{name}': ({ tenant, params }, { records }) =>
    getPlugin(records, tenant.id, params.name),

  'DELETE /tenants/{tenant}/plugins/{name}': ({ by, params }, { records }) => deletePlugin(records, by, params.name),

  'GET /tenants/{tenant}/plugins/{name}/versions/{version}': ({ tenant, params }, { records }) =>
    getVersion(records, tenant.id, params.name, versionOf(params)),

  'DELETE /tenants/{tenant}/plugins/{name}/versions/{version}': ({ by, params }, { records }) =>
    deleteVersion(records, by, params.name, versionOf(params)),

  'GET /tenants/{tenant}/plugins/{name}/versions/{version}/source': async ({ tenant, params, reply }, { records }) =>
    answerDownload(reply, await getSource(records, tenant.id, params.name, versionOf(params))),

  'POST /tenants/{tenant}/plugins/{name}/versions/{version}/resume': async ({ by, params }, { records, runtime }) => {
    const { name, version } = await getVersion(records, by.tenantId, params.name, versionOf(params))
    await runtime.health.resume(by.tenantId, { plugin: name, version }, by.actor)
  },

  'GET /tenants/{tenant}/libraries': ({ tenant, query }, { records }) =>
    listLibraries(records, tenant.id, withSearch(query)),

  'POST /tenants/{tenant}/libraries': async ({ by, query: { filename, ...pin }, body: bytes, reply }, { records }) =>
    answerUpload(reply, await uploadLibrary(records, by, pin, { filename, bytes })),

  'DELETE /tenants/{tenant}/libraries/{name}/versions/{version}': ({ by, params: { name, version } }, { records }) =>
    deleteLibrary(records, by, { name, version }),

  'GET /tenants/{tenant}/libraries/{name}/versions/{version}/source': async ({ tenant, params, reply }, { records }) =>
    answerDownload(reply, await getLibrarySource(records, tenant.id, params)),

  'POST /tenants/{tenant}/drafts': async ({ by, tenant, query, body, source }, { records, addresses }) => {
    const draft = await saveDraft(records, by, { filename: query.filename, bytes: body }, query)
    const path = query.path ?? pathFor(records.site, Object.keys(draft.manifest.points))
    const site = addresses.site(source, await getTenant(records, tenant.id))
    return { ...draft, preview: previewLink(site, path, draft) }
  },

  'PUT /tenants/{tenant}/drafts/{name}/refusal': ({ by, params, body }, { records }) =>
    showRefusal(records, by, params.name, body.message),

  'DELETE /tenants/{tenant}/drafts/{name}': ({ by, params }, { records }) => deleteDraft(records, by, params.name),

  'POST /tenants/{tenant}/previews': ({ by, body, source }, services) => linkToPreview(services, source, by, body),
}
