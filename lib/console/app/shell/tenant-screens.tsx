import { lazy, type ReactNode, Suspense } from 'react'
import { Redirect, Route, Switch } from 'wouter'
import type { Scope } from '../../../auth/permissions.js'
import { TenantAuditScreen } from '../activity/audit.js'
import { FailedEventsScreen } from '../activity/failed-events.js'
import { HealthScreen } from '../activity/health.js'
import { LogsScreen } from '../activity/logs.js'
import { DocumentsScreen, StorageScreen } from '../activity/storage.js'
import { useApi } from '../data/api.js'
import { TenantContext, useTenant } from '../data/tenant.js'
import { EditingScreen } from '../editing/editing.js'
import { HistoryScreen } from '../history/history.js'
import { MediaScreen } from '../media/media.js'
import { MembersScreen } from '../people/members.js'
import { DiffScreen } from '../plugins/diff.js'
import { LibrariesScreen } from '../plugins/libraries.js'
import { PluginScreen } from '../plugins/plugin.js'
import { PluginsScreen } from '../plugins/plugins.js'
import { PointScreen } from '../points/point.js'
import { PointsScreen } from '../points/points.js'
import { OfferedPluginScreen } from '../shared/offered-plugin.js'
import { SettingsScreen } from '../tenants/settings.js'
import { Loading, Notice } from '../ui/feedback.js'
import { LoadedScreen, NotFoundScreen } from './dead-ends.js'

const EditorScreen = lazy(async () => ({ default: (await import('../editor/editor.js')).EditorScreen }))

const SCREENS: [path: string, Screen: () => ReactNode, needs: Scope][] = [
  ['/points', PointsScreen, 'read'],
  ['/points/:point', PointScreen, 'read'],
  ['/points/:point/change', EditingScreen, 'develop'],
  ['/points/:point/history', HistoryScreen, 'develop'],
  ['/plugins', PluginsScreen, 'read'],
  ['/plugins/:name', PluginScreen, 'read'],
  ['/plugins/:name/diff', DiffScreen, 'read'],
  ['/shared/:name', OfferedPluginScreen, 'read'],
  ['/editor', () => <EditorScreen />, 'develop'],
  ['/media', MediaScreen, 'read'],
  ['/libraries', LibrariesScreen, 'read'],
  ['/health', HealthScreen, 'read'],
  ['/logs', LogsScreen, 'read'],
  ['/storage', StorageScreen, 'manage'],
  ['/storage/:name/:collection', DocumentsScreen, 'manage'],
  ['/failed-events', FailedEventsScreen, 'manage'],
  ['/audit', TenantAuditScreen, 'manage'],
  ['/members', MembersScreen, 'manage'],
  ['/settings', SettingsScreen, 'manage'],
]

function Screens(): ReactNode {
  const { details, can, to } = useTenant()
  return (
    <div className="stack loose">
      {details.suspended && (
        <Notice tone="warn" title={`${details.name} is suspended`}>
          <p>Its site is not served until a platform admin reinstates it.</p>
        </Notice>
      )}
      <Suspense fallback={<Loading />}>
        <Switch>
          <Route path="/tenants/:tenant">
            <Redirect replace to={to('/points')} />
          </Route>
          {SCREENS.filter(([, , needs]) => can(needs)).map(([path, Screen]) => (
            <Route key={path} path={`/tenants/:tenant${path}`} component={Screen} />
          ))}
          <Route component={NotFoundScreen} />
        </Switch>
      </Suspense>
    </div>
  )
}

export function TenantScreens({ tenant }: { tenant: string }): ReactNode {
  return (
    <LoadedScreen query={useApi('GET /tenants/{tenant}', { tenant })}>
      {(details) => (
        <TenantContext value={details}>
          <Screens />
        </TenantContext>
      )}
    </LoadedScreen>
  )
}
