import { Fragment, type ReactNode, useEffect, useId, useRef } from 'react'
import { Link } from 'wouter'
import { Icon } from './icon.js'

/** A screen's heading. It takes the focus, so that keyboards and screen readers arrive with the screen. */
export function Title({ children }: { children: string }): ReactNode {
  const ref = useRef<HTMLHeadingElement>(null)
  useEffect(() => {
    document.title = `${children} · Standin`
    window.scrollTo(0, 0)
    ref.current?.focus({ preventScroll: true })
  }, [children])
  return (
    <h1 ref={ref} tabIndex={-1}>
      {children}
    </h1>
  )
}

interface PageProps {
  title: string
  badge?: ReactNode
  lead?: ReactNode
  back?: [href: string, label: string]
  actions?: ReactNode
  children: ReactNode
}

export function Page({ title, badge, lead, back, actions, children }: PageProps): ReactNode {
  return (
    <div className="stack loose">
      <div className="row apart">
        <div className="stack tight">
          {back && (
            <Link className="back-link" href={back[0]} aria-label={`Back to ${back[1]}`}>
              <Icon name="back" />
              {back[1]}
            </Link>
          )}
          <div className="row">
            <Title>{title}</Title>
            {badge}
          </div>
          {lead && <p className="lead">{lead}</p>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </div>
      {children}
    </div>
  )
}

export function Card({ title, lead, actions, children }: Partial<Omit<PageProps, 'badge' | 'back'>>): ReactNode {
  const id = useId()
  return (
    <section className="card stack" aria-labelledby={title && id}>
      {title && (
        <div className="row apart">
          <div>
            <h2 id={id}>{title}</h2>
            {lead && <p className="lead">{lead}</p>}
          </div>
          {actions && <div className="row">{actions}</div>}
        </div>
      )}
      {children}
    </section>
  )
}

/** Names and values. One without a value is left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="facts">
      {Object.entries(facts)
        .filter(([, value]) => value)
        .map(([name, value]) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
    </dl>
  )
}
