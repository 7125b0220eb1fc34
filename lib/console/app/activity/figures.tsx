import type { ReactNode } from 'react'
import type { Stats } from '../../../api/schemas/activity.js'
import { count, milliseconds, percent } from '../ui/format.js'

export function Figures({ requests, failures, p50, p95 }: Stats['total']): ReactNode {
  const figures = {
    Requests: count(requests),
    Failures: failures ? `${count(failures)} (${percent(failures, requests)})` : '0',
    'Typical time (p50)': milliseconds(p50),
    'Slow time (p95)': milliseconds(p95),
  }
  return (
    <dl className="figures">
      {Object.entries(figures).map(([name, value]) => (
        <div key={name} data-tone={name === 'Failures' && failures ? 'bad' : undefined}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  )
}
