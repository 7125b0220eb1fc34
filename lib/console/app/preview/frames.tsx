import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react'
import { isObject } from '../../../common/json.js'
import { FRAME_NAME, type PreviewMessage, type PreviewRender } from '../../../protocol/preview.js'
import type { View } from './view.js'

/** A tenant's page may run plugins' code. It must not be able to lead the console's own tab elsewhere. */
const FRAME_RIGHTS = 'allow-scripts allow-same-origin allow-forms'
const WIDTHS: Record<View['width'], number> = { desktop: 1280, phone: 390 }

/** How long a loaded page has to scroll to the admin's place, and to say what it shows. */
const SCROLL_MS = 300
const REPORT_MS = 3000

/** One load of one address. Its identity tells it from another load of the same address. */
export interface Address {
  url: string
}

/** What the page in the frame has reported, by `postMessage`, about its plugins' renders. */
export interface Report {
  address: Address
  /** Missing until the page's first report. */
  renders?: PreviewRender[]
  /** Whether the page has had the time to send all of its reports. */
  isComplete: boolean
}

interface Load extends Report {
  id: number
  name: string
}

interface FramesProps {
  address: Address
  width: View['width']
  onLink(href: string): void
  onForm(): void
  /** What lies over the page. */
  children(shown: Report | undefined): ReactNode
}

/** Any code on the page can send a message, so only what has the right shape is kept. */
function readRenders(given: unknown): PreviewRender[] {
  const whole = (value: unknown): number | undefined => (Number.isInteger(value) ? Number(value) : undefined)
  return (Array.isArray(given) ? given : []).filter(isObject).map(({ point, plugin, failure }) => ({
    point: String(point),
    plugin: String(plugin),
    failure: isObject(failure)
      ? { message: String(failure.message), line: whole(failure.line), column: whole(failure.column) }
      : undefined,
  }))
}

const pathOf = ({ url }: Address): string => new URL(url).pathname

/**
 * Loads each new address in a hidden frame, which then replaces the visible one at the same scroll position, so that
 * nothing flickers.
 */
export function Frames({ address, width, onLink, onForm, children }: FramesProps): ReactNode {
  const stage = useRef<HTMLDivElement>(null)
  const scrolled = useRef({ path: '', top: 0 })
  const [room, setRoom] = useState(WIDTHS.desktop)
  const [{ shown, next }, setLoads] = useState<{ shown?: Load; next?: Load }>({})

  useEffect(() => {
    if (scrolled.current.path !== pathOf(address)) scrolled.current = { path: pathOf(address), top: 0 }
    const load = { address, id: Math.random(), name: FRAME_NAME + scrolled.current.top, isComplete: false }
    setLoads((loads) => ({ ...loads, next: load }))
  }, [address])

  /** Brings the load to the front, unless a later one has replaced it. */
  function show(id: number, change: (load: Load) => Partial<Load> = () => ({})): void {
    setLoads((loads) => {
      const load = [loads.shown, loads.next].find((each) => each?.id === id)
      return load ? { shown: { ...load, ...change(load) }, next: load === loads.next ? undefined : loads.next } : loads
    })
  }

  function loaded({ id }: Load): void {
    setTimeout(() => show(id), scrolled.current.top ? SCROLL_MS : 0)
    setTimeout(() => show(id, () => ({ isComplete: true })), REPORT_MS)
  }

  const hear = useEffectEvent(({ source, data }: MessageEvent<PreviewMessage | undefined>) => {
    const frame = [...(stage.current?.querySelectorAll('iframe') ?? [])].find((each) => each.contentWindow === source)
    if (!frame) return
    if (data?.standin === 'scrolled') scrolled.current.top = Number(data.top) || 0
    if (data?.standin === 'link') onLink(String(data.href))
    if (data?.standin === 'form') onForm()
    if (data?.standin !== 'shown') return
    show(Number(frame.dataset.id), ({ renders = [] }) => {
      const all = [...renders, ...readRenders(data.renders)]
      // A slot can stand on a page many times. One failure among them is what the admin must see.
      const failuresLast = all.sort((a, b) => Number(!!a.failure) - Number(!!b.failure))
      return { renders: [...new Map(failuresLast.map((each) => [`${each.point} ${each.plugin}`, each])).values()] }
    })
  })

  useEffect(() => {
    const sizes = new ResizeObserver(([entry]) => setRoom(entry?.contentRect.width || WIDTHS.desktop))
    if (stage.current) sizes.observe(stage.current)
    addEventListener('message', hear)
    return () => {
      sizes.disconnect()
      removeEventListener('message', hear)
    }
  }, [])

  const pageWidth = width === 'desktop' ? Math.max(room, WIDTHS.desktop) : WIDTHS.phone
  const scale = Math.min(1, room / pageWidth)
  const size = { width: pageWidth, height: `${100 / scale}%`, scale: String(scale) }
  return (
    <div ref={stage} className="stage" aria-busy={Boolean(next)}>
      <div className="frames" style={{ width: pageWidth * scale }}>
        {[shown, next]
          .filter((load) => load !== undefined)
          .map((load) => (
            <iframe
              key={load.id}
              data-id={load.id}
              title={load === shown ? 'The preview' : 'The next preview'}
              inert={load !== shown}
              name={load.name}
              src={load.address.url}
              sandbox={FRAME_RIGHTS}
              style={size}
              onLoad={() => loaded(load)}
            />
          ))}
      </div>
      <div className="stage-notices stack tight">{children(shown)}</div>
    </div>
  )
}
