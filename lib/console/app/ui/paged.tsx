import { type ReactNode, useState } from 'react'
import type { Input } from '../../../api/client.js'
import type { Answer } from '../../../api/routes/index.js'
import { type Item, type ListKey, usePage } from '../data/api.js'
import { Button } from './button.js'
import { Empty, ErrorNotice, Loaded } from './feedback.js'
import { Search, useSearchText } from './search.js'
import { Table, type TableProps } from './table.js'

interface PagedProps<Key extends ListKey> {
  route: Key
  input: Input<Key>
  /** The search field's label. Left out, there is none. */
  search?: string
  /** More controls beside the search field. */
  filters?: ReactNode
  /** What stands in for a list without items. */
  empty: ReactNode
  pageSize?: number
  live?: boolean
}

/**
 * The cursors that lead to the page that is shown. The browser's history keeps them too, so going back returns to that
 * page.
 */
interface Trail {
  question: string
  cursors: string[]
}

/** A list that the server searches and cuts into pages. */
export function Paged<Key extends ListKey>(
  props: PagedProps<Key> & { children(items: Item<Key>[], page: Answer<Key>): ReactNode },
): ReactNode {
  const { route, input, search, filters, empty, pageSize = 25, live, children } = props
  const searched = useSearchText()
  const text = search ? searched : ''
  // Cursors are valid for one search and filter, so another starts at the first page.
  const question = JSON.stringify([input, text])
  const [trail, setTrail] = useState<Trail>(history.state?.[route] ?? { question, cursors: [] })
  const cursors = trail.question === question ? trail.cursors : []
  const paging = { q: text || undefined, cursor: cursors.at(-1), limit: pageSize }
  const query = usePage(route, input, paging, { live, smooth: true })
  const next = query.data?.cursor
  const turn = (to: string[]): void => {
    if (query.isLoading) return
    setTrail({ question, cursors: to })
    history.replaceState({ ...history.state, [route]: { question, cursors: to } }, '')
  }
  const noMatch = (
    <Empty icon="search" title="Nothing matches">
      Check the spelling, or search for less.
    </Empty>
  )
  const nothing = text ? noMatch : empty
  const isBlank = !text && !filters && !cursors.length && query.data?.items.length === 0 && !query.isLoading
  return (
    <div className="stack">
      {search && (
        <div className="toolbar" hidden={isBlank}>
          <Search label={search} />
          {filters}
        </div>
      )}
      {query.data && query.error && <ErrorNotice title="This list is not up to date" error={query.error} />}
      <Loaded query={query}>
        {(page) => (page.items.length ? children(page.items, page as Answer<Key>) : nothing)}
      </Loaded>
      {(next || cursors.length > 0) && (
        <div className="row apart">
          <Button aria-disabled={!cursors.length} onClick={() => turn(cursors.slice(0, -1))}>
            Previous
          </Button>
          <span className="muted" aria-live="polite">
            Page {cursors.length + 1}
          </span>
          <Button aria-disabled={!next} onClick={() => next && turn([...cursors, next])}>
            Next
          </Button>
        </div>
      )}
    </div>
  )
}

export function PagedTable<Key extends ListKey>({
  label,
  columns,
  rowKey,
  ...paged
}: PagedProps<Key> & Omit<TableProps<Item<Key>>, 'rows'>): ReactNode {
  return <Paged {...paged}>{(rows) => <Table {...{ label, columns, rowKey, rows }} />}</Paged>
}
