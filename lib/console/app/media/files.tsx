/** Uploading and showing images and fonts, for the media screen and for settings. */
import { type ReactNode, useEffect, useState } from 'react'
import type { Media } from '../../../api/schemas/media.js'
import { FONT_FAMILIES } from '../../../protocol/setting-formats.js'
import { change, urlOf } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { Icon } from '../ui/icon.js'

export type MediaKind = 'image' | 'font'

/** HEIC is not named, so an iPhone converts its photos to JPEG. */
const ACCEPTED = {
  image: 'image/jpeg,image/png,image/gif,image/webp,image/avif,image/svg+xml,.ico',
  font: '.woff2,.woff,.ttf,.otf',
}

interface Uploads {
  upload(files: File[]): Promise<void>
  busy: boolean
  refusals: { title: string; error: unknown }[]
}

/** What `onStored` throws is shown as a refusal of that file. */
export function useUpload(onStored?: (media: Media) => void): Uploads {
  const { tenant } = useTenant()
  const [state, setState] = useState<Omit<Uploads, 'upload'>>({ busy: false, refusals: [] })
  async function upload(files: File[]): Promise<void> {
    const refusals: Uploads['refusals'] = []
    setState({ busy: true, refusals: [] })
    for (const file of files) {
      await change('POST /tenants/{tenant}/media', { tenant, query: { filename: file.name }, body: file })
        .then(onStored)
        .catch((error) => refusals.push({ title: `${file.name} was not accepted`, error }))
    }
    setState({ busy: false, refusals })
  }
  return { ...state, upload }
}

interface UploadButtonProps {
  /** Without a kind, the button takes several files at once, images and fonts alike. */
  kind?: MediaKind
  about: string
  /** A validation message. While it is set, the browser does not submit the form around the button. */
  fault?: string
  onFiles(files: File[]): void
}

export function UploadButton({ kind, about, fault = '', onFiles }: UploadButtonProps): ReactNode {
  return (
    <label className="button upload-button">
      <Icon name="upload" />
      Upload<span className="unseen"> {about}</span>
      <input
        ref={(input) => input?.setCustomValidity(fault)}
        type="file"
        className="unseen"
        accept={kind ? ACCEPTED[kind] : Object.values(ACCEPTED).join()}
        multiple={!kind}
        onChange={({ target }) => {
          onFiles([...(target.files ?? [])])
          // The same file can then be chosen again.
          target.value = ''
        }}
      />
    </label>
  )
}

/** The font is fetched and handed over as bytes, so the console's policy need not allow fonts. */
function FontSample({ source, family }: { source?: string; family: string }): ReactNode {
  useEffect(() => {
    if (!source || [...document.fonts].some((face) => face.family === family)) return
    fetch(source)
      .then(async (response) => document.fonts.add(await new FontFace(family, await response.arrayBuffer()).load()))
      // The sample is then in the console's own font.
      .catch(() => {})
  }, [source, family])
  return <span style={{ fontFamily: family }}>Aa</span>
}

/** `value` is that of a setting. Uploads are read through the API, since their own addresses are on the tenant's site. */
export function Thumbnail({ kind, value }: { kind: MediaKind; value: string }): ReactNode {
  const { tenant } = useTenant()
  const name = /\/api\/standin\/assets\/media\/([\w.-]+)$/.exec(value)?.[1]
  const source = name && urlOf('GET /tenants/{tenant}/media/{name}', { tenant, name })
  const family = name ? `font-${name.replace('.', '-')}` : Object.hasOwn(FONT_FAMILIES, value) ? value : 'inherit'
  return (
    <span className="thumbnail" aria-hidden="true">
      {kind === 'font' ? (
        <FontSample source={source} family={family} />
      ) : source ? (
        <img src={source} alt="" loading="lazy" />
      ) : (
        <Icon name="image" />
      )}
    </span>
  )
}
