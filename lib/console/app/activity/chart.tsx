import type { ReactNode } from 'react'
import type { Stats } from '../../../api/schemas/activity.js'
import type { Tone } from '../ui/feedback.js'
import { dateTime } from '../ui/format.js'

type Step = Stats['series'][number]

interface ChartProps {
  title: string
  stats: Stats
  /** Later ones are drawn over earlier ones. */
  measures: { label: string; field: Exclude<keyof Step, 'at'>; tone: Tone }[]
  shapes: Shape[]
  show(value: number): string
}

const HEIGHT = 100
const DAY_MINUTES = 24 * 60

/** A round number at or above `value` whose half is whole. */
function scaleTop(value: number): number {
  const magnitude = 10 ** Math.floor(Math.log10(Math.max(value, 2)))
  return ([2, 4, 6, 8].find((factor) => factor * magnitude >= value) ?? 10) * magnitude
}

/** Each step is one unit wide. A step without a value breaks the line. */
const SHAPES = {
  bars: (step: number, height: number) =>
    height ? `M${step + 0.15} ${HEIGHT}v${-Math.max(height, 1.5)}h0.7V${HEIGHT}Z` : '',
  dots: (step: number, height: number) => `M${step + 0.5} ${HEIGHT - height}h0`,
  lines: (step: number, height: number, continues: boolean) =>
    `${continues ? 'L' : 'M'}${step + 0.5} ${HEIGHT - height}`,
}

type Shape = keyof typeof SHAPES

function pathOf(shape: Shape, heights: (number | null)[]): string {
  const continues = (step: number): boolean => typeof heights[step - 1] === 'number'
  return heights.map((height, step) => (height === null ? '' : SHAPES[shape](step, height, continues(step)))).join('')
}

export function Chart({ title, stats: { series, stepMinutes }, measures, shapes, show }: ChartProps): ReactNode {
  const top = scaleTop(Math.max(0, ...series.flatMap((step) => measures.map(({ field }) => step[field] ?? 0))))
  const isLong = series.length * stepMinutes > 2 * DAY_MINUTES
  const tick = (step: Step | undefined): string =>
    step ? dateTime(step.at, isLong ? { month: 'short', day: 'numeric' } : { timeStyle: 'short' }) : ''
  const tooltip = (step: Step): string =>
    [dateTime(step.at), ...measures.map(({ label, field }) => `${label}: ${show(step[field] ?? 0)}`)].join('\n')
  return (
    <figure className="stack">
      <figcaption className="row apart">
        <strong>{title}</strong>
        <span className="row small muted">
          {measures.map(({ label, tone }) => (
            <span key={label} className="legend" data-tone={tone}>
              {label}
            </span>
          ))}
        </span>
      </figcaption>
      <div className="chart">
        <div className="chart-scale" aria-hidden="true">
          <span>{show(top)}</span>
          <span>{show(top / 2)}</span>
          <span>0</span>
        </div>
        <svg
          viewBox={`0 0 ${series.length} ${HEIGHT}`}
          preserveAspectRatio="none"
          role="img"
          aria-label={`${title}. The same figures are in the table below.`}
        >
          <path className="chart-grid" d={[0, HEIGHT / 2, HEIGHT].map((y) => `M0 ${y}h${series.length}`).join('')} />
          {measures.map(({ field, tone }) => {
            const heights = series.map(({ [field]: value }) => value && (HEIGHT * value) / top)
            return shapes.map((shape) => (
              <path key={field + shape} className={`chart-${shape}`} data-tone={tone} d={pathOf(shape, heights)} />
            ))
          })}
          {series.map((step, index) => (
            <rect key={step.at} x={index} width={1} height={HEIGHT}>
              <title>{tooltip(step)}</title>
            </rect>
          ))}
        </svg>
        <div className="chart-times" aria-hidden="true">
          <span>{tick(series[0])}</span>
          <span>{tick(series[Math.floor(series.length / 2)])}</span>
          <span>Now</span>
        </div>
      </div>
    </figure>
  )
}
