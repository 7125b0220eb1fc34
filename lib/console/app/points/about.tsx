import type { ReactNode } from 'react'
import type { Point } from '../../../api/schemas/points.js'
import { Card, Facts } from '../ui/page.js'
import { DataShape } from './data-shape.js'

const ON_FAILURE = { skip: 'It is left out', block: 'What it checks is refused' }

/** What a plugin's author needs to know of a point. */
export function AboutPoint({ point }: { point: Point }): ReactNode {
  const { id, route, guarded, allowWholePage, onFailure, dataSchema, resultSchema, sample, actions = [] } = point
  const facts = {
    Id: point.title && <code>{id}</code>,
    Address: route && <code>{route}</code>,
    Access: route && (guarded ? 'The site checks who may see it' : 'Everyone'),
    'Header and footer': route && (allowWholePage ? 'A plugin can hide them' : 'Always shown'),
    'If a plugin fails': onFailure && ON_FAILURE[onFailure],
  }
  return (
    <Card title="About this point">
      {(point.title || route || onFailure) && <Facts facts={facts} />}
      <div className="stack tight">
        <h3>Data that plugins get</h3>
        {id.startsWith('custom:') ? (
          <p className="muted">Whatever the emitting plugin sends.</p>
        ) : (
          <DataShape schema={dataSchema} />
        )}
        {sample !== null && JSON.stringify(sample) !== '{}' && (
          <details className="small">
            <summary>Sample data</summary>
            <pre className="json">{JSON.stringify(sample, null, 2)}</pre>
          </details>
        )}
      </div>
      {resultSchema && (
        <div className="stack tight">
          <h3>Result that plugins give</h3>
          <DataShape schema={resultSchema} />
        </div>
      )}
      {actions.length > 0 && (
        <div className="stack tight">
          <h3>Actions that forms can use</h3>
          {actions.map(({ name, description }) => (
            <p key={name}>
              <code>{name}</code> <span className="muted small">{description}</span>
            </p>
          ))}
        </div>
      )}
    </Card>
  )
}
