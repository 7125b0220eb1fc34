/** What a previewed page tells the console that frames it. A plugin's browser code can forge any of it. */

/** One run of a plugin for the page. */
export interface PreviewRender {
  point: string
  /** The plugin's key, which for a shared plugin starts with `shared:`. */
  plugin: string
  failure?: { message: string; line?: number; column?: number }
}

export type PreviewMessage =
  | { standin: 'shown'; renders: PreviewRender[] }
  | { standin: 'scrolled'; top: number }
  /** A link to this address of the same site was followed. */
  | { standin: 'link'; href: string }
  /** A form was kept from being sent. */
  | { standin: 'form' }

/** The frame's name is this, followed by how far down the page is to start. */
export const FRAME_NAME = 'standin-preview-at-'
