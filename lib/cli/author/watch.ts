import { watch } from 'chokidar'
import { isHtmlFilename } from '../../compiler/decode.js'
import { watchBundle } from '../pack/bundle.js'
import { packHtml } from '../pack/html.js'
import { fromBundle, fromHtml, type PluginFile } from './plugin-file.js'

/** `read` gives the file as it was saved, or throws why it cannot be packed. */
type OnSave = (read: () => PluginFile) => Promise<void>

function watchHtml(entry: string, onSave: OnSave): () => Promise<void> {
  const watcher = watch(entry, { ignoreInitial: true, awaitWriteFinish: { stabilityThreshold: 100, pollInterval: 25 } })
  let last = Promise.resolve()
  async function save(): Promise<void> {
    const sources = new Set<string>()
    const read = await packHtml(entry, sources).then(
      (html) => () => fromHtml(entry, html),
      (error) => () => {
        throw error
      },
    )
    if (!watcher.closed) watcher.add([...sources])
    await onSave(read)
  }
  function saveNext(): void {
    last = last.then(save)
  }
  watcher.once('ready', saveNext).on('all', saveNext)
  return () => watcher.close().then(() => last)
}

/** Calls `onSave` now and at each change, never while it is still busy. Returns the function that stops it. */
export async function watchPlugin(entry: string, onSave: OnSave): Promise<() => Promise<void>> {
  if (isHtmlFilename(entry)) return watchHtml(entry, onSave)
  return watchBundle(entry, (bundle) => onSave(() => fromBundle(bundle)))
}
