import type { ReactNode } from 'react'
import useSWR from 'swr'
import { Redirect, Route, Switch, useLocation } from 'wouter'
import { isStandinError } from '../../../common/errors.js'
import { AccountScreen } from '../account/account.js'
import { Entrance } from '../account/entrance.js'
import { LinkScreen } from '../account/link.js'
import { SetupScreen, SignInScreen } from '../account/sign-in.js'
import { TokensScreen } from '../account/tokens.js'
import { PlatformAuditScreen } from '../activity/audit.js'
import { SESSION_KEY } from '../data/api.js'
import { readSession, SessionContext, useSession } from '../data/session.js'
import { UsersScreen } from '../people/users.js'
import { NoticesScreen } from '../platform/notices.js'
import { OverviewScreen } from '../platform/overview.js'
import { SharedPluginScreen } from '../shared/shared-plugin.js'
import { SharedPluginsScreen } from '../shared/shared-plugins.js'
import { TenantsScreen } from '../tenants/tenants.js'
import { ErrorNotice, Loaded } from '../ui/feedback.js'
import { Crash, NotFoundScreen } from './dead-ends.js'
import { Sidebar } from './sidebar.js'
import { TenantScreens } from './tenant-screens.js'

function SignedIn(): ReactNode {
  const { platformAdmin, tenants } = useSession()
  const [location] = useLocation()
  const only = !platformAdmin && tenants.length === 1 && tenants[0]
  return (
    <div className="shell">
      <a className="button skip-link" href="#content">
        Skip to the content
      </a>
      <Sidebar />
      <main id="content" tabIndex={-1}>
        <Crash key={location}>
          <Switch>
            <Route path="/">
              <Redirect replace to={only ? `/tenants/${only.slug}/points` : '/tenants'} />
            </Route>
            <Route path="/tenants" component={TenantsScreen} />
            <Route path="/tenants/:tenant/*?">{({ tenant }) => <TenantScreens tenant={tenant} />}</Route>
            {platformAdmin && <Route path="/overview" component={OverviewScreen} />}
            {platformAdmin && <Route path="/notices" component={NoticesScreen} />}
            {platformAdmin && <Route path="/shared" component={SharedPluginsScreen} />}
            {platformAdmin && <Route path="/shared/:name" component={SharedPluginScreen} />}
            {platformAdmin && <Route path="/users" component={UsersScreen} />}
            {platformAdmin && <Route path="/audit" component={PlatformAuditScreen} />}
            <Route path="/account" component={AccountScreen} />
            <Route path="/tokens" component={TokensScreen} />
            <Route component={NotFoundScreen} />
          </Switch>
        </Crash>
      </main>
    </div>
  )
}

const RETRY_MS = 3000

function Gate(): ReactNode {
  const query = useSWR(SESSION_KEY, readSession, {
    onErrorRetry: (_error, _key, _config, retry) => void setTimeout(retry, RETRY_MS),
  })
  if (query.data === undefined && isStandinError(query.error, 'store-unavailable')) {
    return (
      <Entrance title="The database is not available" footer={<p>The console opens by itself when it is back.</p>}>
        <ErrorNotice error={query.error} />
      </Entrance>
    )
  }
  return (
    <Loaded query={query}>
      {(session) => <SessionContext value={session}>{session ? <SignedIn /> : <SignInScreen />}</SessionContext>}
    </Loaded>
  )
}

export function App(): ReactNode {
  return (
    <Switch>
      <Route path="/invitation" component={LinkScreen} />
      <Route path="/reset" component={LinkScreen} />
      <Route path="/setup" component={SetupScreen} />
      <Route component={Gate} />
    </Switch>
  )
}
