import type { ReactNode } from 'react'
import type { Media } from '../../../api/schemas/media.js'
import { change, useAll, useApi } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { DialogButton } from '../ui/dialog.js'
import { useDrop } from '../ui/drop.js'
import { Empty, ErrorNotice, Loaded } from '../ui/feedback.js'
import { bytes, plural } from '../ui/format.js'
import { Card, Page } from '../ui/page.js'
import { Thumbnail, UploadButton, useUpload } from './files.js'

function MediaCard({ file: { name, url, filename, contentType, bytes: size } }: { file: Media }): ReactNode {
  const { tenant, can } = useTenant()
  return (
    <li className="media-card">
      <Thumbnail kind={contentType.startsWith('font') ? 'font' : 'image'} value={url} />
      <strong>{filename}</strong>
      <div className="row apart">
        <span className="muted small">{bytes(size)}</span>
        {can('release') && (
          <DialogButton
            label="Delete"
            about={filename}
            variant="quiet"
            title={`Delete ${filename}?`}
            submit="Delete"
            danger
            done={`Deleted ${filename}`}
            onSubmit={() => change('DELETE /tenants/{tenant}/media/{name}', { tenant, name })}
          >
            <p>
              A file that is live or scheduled cannot be deleted. An earlier state that you restore will be without it.
            </p>
          </DialogButton>
        )}
      </div>
    </li>
  )
}

export function MediaScreen(): ReactNode {
  const { tenant } = useTenant()
  const query = useAll('GET /tenants/{tenant}/media', { tenant })
  const quota = useApi('GET /tenants/{tenant}/limits', { tenant }).data?.effective.mediaBytes
  const { upload, busy, refusals } = useUpload()
  return (
    <Page
      title="Media"
      lead="Images and fonts for the settings of your plugins. Anyone who has a file's address can see it. Photos lose their location when they are uploaded."
    >
      <div className="drop-zone" data-over={useDrop(upload)}>
        <p aria-live="polite">
          <strong>{busy ? 'Uploading…' : 'Drop images or fonts here'}</strong>
        </p>
        <UploadButton about="images or fonts" onFiles={upload} />
      </div>
      {refusals.map(({ title, error }) => (
        <ErrorNotice key={title} title={title} error={error} />
      ))}
      <Loaded query={query}>
        {(files) => {
          const used = bytes(files.reduce((sum, file) => sum + file.bytes, 0))
          return files.length === 0 ? (
            <Card>
              <Empty icon="image" title="No images or fonts yet">
                Upload your logo here, or in a setting that asks for an image.
              </Empty>
            </Card>
          ) : (
            <Card title={plural(files.length, 'file')} lead={quota && `They take ${used} of ${bytes(quota)}.`}>
              <ul className="media-grid">
                {files.map((file) => (
                  <MediaCard key={file.name} file={file} />
                ))}
              </ul>
            </Card>
          )
        }}
      </Loaded>
    </Page>
  )
}
