import { Component, type ReactNode } from 'react'
import { isStandinError } from '../../../common/errors.js'
import { Button, LinkButton } from '../ui/button.js'
import { Empty, Loaded, type LoadedProps } from '../ui/feedback.js'
import { Card, Page } from '../ui/page.js'

export function NotFoundScreen(): ReactNode {
  return (
    <Page title="Not found">
      <Card>
        <Empty
          icon="search"
          title="There is nothing here for you"
          actions={<LinkButton href="/">Go to the start</LinkButton>}
        >
          It may have been deleted, the address may be mistyped, or your role may not allow it.
        </Empty>
      </Card>
    </Page>
  )
}

/** Like `Loaded`, for the subject of a whole screen: when that does not exist, it shows the screen for "not found". */
export function LoadedScreen<Data>(props: LoadedProps<Data>): ReactNode {
  const { error } = props.query
  const isGone = isStandinError(error) && ['not-found', 'unknown-point', 'unknown-plugin'].includes(error.code)
  return isGone ? <NotFoundScreen /> : <Loaded {...props} />
}

/** Keeps the menu standing when a screen throws, as the editor does when a new release has replaced its file. */
export class Crash extends Component<{ children: ReactNode }, { crashed: boolean }> {
  override state = { crashed: false }

  static getDerivedStateFromError(): { crashed: boolean } {
    return { crashed: true }
  }

  override render(): ReactNode {
    if (!this.state.crashed) return this.props.children
    return (
      <Page title="Something went wrong">
        <Card>
          <Empty
            icon="alert"
            title="This screen could not be shown"
            actions={<Button onClick={() => location.reload()}>Reload</Button>}
          >
            The console may have been updated since you opened it. Your sites are not affected.
          </Empty>
        </Card>
      </Page>
    )
  }
}
