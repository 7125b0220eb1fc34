import { deleteMedia, listMedia, type MediaRow, noSuchFile, uploadMedia } from '../../media/library.js'
import { readMedia } from '../../media/reader.js'
import type { Records } from '../../records/types.js'
import { mapPage } from '../../store/queries.js'
import { FILE_POLICY } from '../assets.js'
import { MEDIA_PATH } from '../paths.js'
import type { mediaRoutes } from '../routes/media.js'
import type { Handlers } from '../types.js'
import { markAsDownload } from './download.js'
import { withSearch } from './search.js'

function withUrl({ basePath }: Records, row: MediaRow): MediaRow & { url: string } {
  return { ...row, url: `${basePath}${MEDIA_PATH}/${row.name}` }
}

export const mediaHandlers: Handlers<typeof mediaRoutes> = {
  async 'GET /tenants/{tenant}/media'({ tenant, query }, { records }) {
    const found = await listMedia(records.store.of(tenant.id).db, tenant.id, withSearch(query))
    return mapPage(found, (row) => withUrl(records, row))
  },

  async 'POST /tenants/{tenant}/media'({ by, query, body }, { records }) {
    return withUrl(records, await uploadMedia(records, by, { filename: query.filename, bytes: body }))
  },

  async 'GET /tenants/{tenant}/media/{name}'({ tenant, params, reply }, { records }) {
    const file = await readMedia(records.store.of(tenant.id).db, tenant.id, params.name)
    if (!file) throw noSuchFile()
    markAsDownload(reply, file.name)
    reply.headers.set('content-type', file.contentType)
    reply.headers.set('content-security-policy', FILE_POLICY)
    reply.headers.set('cache-control', 'private, max-age=3600')
    return new Blob([file.content as Uint8Array<ArrayBuffer>]).stream()
  },

  'DELETE /tenants/{tenant}/media/{name}': ({ by, params }, { records }) => deleteMedia(records, by, params.name),
}
