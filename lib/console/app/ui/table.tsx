import type { ReactNode } from 'react'

export interface Column<Row> {
  label: string
  /** How the column is laid out. Only cells of the kind `text` wrap. */
  kind?: 'text' | 'short' | 'number' | 'actions'
  cell(row: Row): ReactNode
}

export interface TableProps<Row> {
  label: string
  columns: Column<Row>[]
  rows: Row[]
  rowKey(row: Row): string | number
}

export function Table<Row>({ label, columns, rows, rowKey }: TableProps<Row>): ReactNode {
  return (
    <table className="table" aria-label={label}>
      <thead>
        <tr>
          {columns.map(({ label: heading, kind }) => (
            <th key={heading} scope="col" data-kind={kind}>
              <span className={kind === 'actions' ? 'unseen' : undefined}>{heading}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={rowKey(row)}>
            {columns.map(({ label: heading, kind = 'text', cell }) => (
              <td key={heading} data-kind={kind} data-label={heading}>
                <div>{cell(row)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  )
}

/** A cell with a quieter second line. */
export function Detailed({ detail, children }: { detail: ReactNode; children: ReactNode }): ReactNode {
  return (
    <>
      <div>{children}</div>
      {detail && <div className="muted small">{detail}</div>}
    </>
  )
}
