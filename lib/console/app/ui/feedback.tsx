import type { ReactNode } from 'react'
import { messageOf } from '../../../common/errors.js'
import { Button } from './button.js'
import { withLocalTimes } from './format.js'
import { Icon, type IconName } from './icon.js'

export type Tone = 'neutral' | 'info' | 'good' | 'warn' | 'bad'

const ICONS: Record<Tone, IconName> = { neutral: 'info', info: 'info', good: 'check', warn: 'alert', bad: 'alert' }

export function Badge({ tone = 'neutral', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span className="badge" data-tone={tone}>
      {children}
    </span>
  )
}

interface NoticeProps {
  tone: Tone
  title?: string
  icon?: IconName
  /** Has screen readers read it out when it appears. */
  alert?: boolean
  actions?: ReactNode
  children?: ReactNode
}

export function Notice({ tone, title, icon = ICONS[tone], alert, actions, children }: NoticeProps): ReactNode {
  return (
    <div className="notice" data-tone={tone} role={alert ? 'alert' : undefined}>
      <Icon name={icon} />
      <div className="stack tight">
        {title && <strong>{title}</strong>}
        {children}
        {actions && <div className="row">{actions}</div>}
      </div>
    </div>
  )
}

export function ErrorNotice({
  error,
  title,
  actions,
}: { error: unknown } & Pick<NoticeProps, 'title' | 'actions'>): ReactNode {
  return (
    <Notice tone="bad" alert title={title} actions={actions}>
      <p>{withLocalTimes(messageOf(error))}</p>
    </Notice>
  )
}

interface EmptyProps {
  icon: IconName
  title: string
  actions?: ReactNode
  children: ReactNode
}

export function Empty({ icon, title, actions, children }: EmptyProps): ReactNode {
  return (
    <div className="empty">
      <Icon name={icon} />
      <strong>{title}</strong>
      <p className="muted">{children}</p>
      {actions && <div className="row">{actions}</div>}
    </div>
  )
}

export function Loading(): ReactNode {
  return <p className="loading">Loading…</p>
}

export interface LoadedProps<Data> {
  query: { data: Data | undefined; error: unknown; mutate(): unknown }
  children(data: Data): ReactNode
}

/** Shows the data once it is there. A refresh that fails leaves it standing, so that no half-filled form is lost. */
export function Loaded<Data>({ query, children }: LoadedProps<Data>): ReactNode {
  if (query.data !== undefined) return children(query.data)
  if (!query.error) return <Loading />
  const retry = <Button onClick={() => query.mutate()}>Try again</Button>
  return <ErrorNotice title="This could not be loaded" error={query.error} actions={retry} />
}
