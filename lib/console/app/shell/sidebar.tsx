import { type ReactNode, useState } from 'react'
import { Link, useLocation, useRoute } from 'wouter'
import type { Scope } from '../../../auth/permissions.js'
import { messageOf } from '../../../common/errors.js'
import { useApi } from '../data/api.js'
import { signOut, useSession } from '../data/session.js'
import { scopesIn } from '../data/tenant.js'
import { ROLE_NAMES } from '../people/roles.js'
import { tenantsAddress } from '../tenants/tenants.js'
import { Button } from '../ui/button.js'
import { Icon, type IconName } from '../ui/icon.js'
import { toast } from '../ui/toast.js'

type Entry = [path: string, label: string, icon: IconName, needs: Scope]

const TENANT_MENU: Record<string, Entry[]> = {
  Customise: [
    ['/points', 'Points', 'page', 'read'],
    ['/plugins', 'Plugins', 'code', 'read'],
    ['/media', 'Media', 'image', 'read'],
    ['/libraries', 'Libraries', 'book', 'read'],
  ],
  Watch: [
    ['/health', 'Health', 'pulse', 'read'],
    ['/logs', 'Logs', 'list', 'read'],
    ['/failed-events', 'Failed events', 'event', 'manage'],
    ['/storage', 'Storage', 'database', 'manage'],
  ],
  Manage: [
    ['/members', 'Members', 'people', 'manage'],
    ['/audit', 'Audit', 'clock', 'manage'],
    ['/settings', 'Settings', 'sliders', 'manage'],
  ],
}

function MenuLink({
  href,
  icon,
  exact,
  children,
}: {
  href: string
  icon: IconName
  exact?: boolean
  children: string
}): ReactNode {
  const [location] = useLocation()
  const isCurrent = location === href || (!exact && location.startsWith(`${href}/`))
  return (
    <Link className="menu-item" href={href} aria-current={isCurrent ? 'page' : undefined}>
      <Icon name={icon} />
      {children}
    </Link>
  )
}

function TenantMenu({ tenant }: { tenant: string }): ReactNode {
  const session = useSession()
  const { data: details } = useApi('GET /tenants/{tenant}', { tenant })
  const role = session.tenants.find(({ slug }) => slug === tenant)?.role
  const scopes = scopesIn(session, tenant)
  return (
    <>
      <div className="stack tight">
        {(session.platformAdmin || session.tenants.length !== 1 || !role) && (
          <MenuLink href={tenantsAddress()} icon="back" exact>
            All tenants
          </MenuLink>
        )}
        {details && (
          <p className="menu-tenant">
            <strong>{details.name}</strong>
            <span className="muted small">{role && !session.platformAdmin ? ROLE_NAMES[role] : 'Platform admin'}</span>
          </p>
        )}
      </div>
      {Object.entries(TENANT_MENU).map(([heading, entries]) => {
        const allowed = details ? entries.filter(([, , , needs]) => scopes.includes(needs)) : []
        return (
          allowed.length > 0 && (
            <div key={heading}>
              <p className="menu-heading">{heading}</p>
              {allowed.map(([path, label, icon]) => (
                <MenuLink key={path} href={`/tenants/${tenant}${path}`} icon={icon}>
                  {label}
                </MenuLink>
              ))}
            </div>
          )
        )
      })}
    </>
  )
}

function PlatformMenu(): ReactNode {
  return (
    <div>
      <MenuLink href="/tenants" icon="building">
        Tenants
      </MenuLink>
      {useSession().platformAdmin && (
        <>
          <MenuLink href="/overview" icon="pulse">
            Overview
          </MenuLink>
          <MenuLink href="/notices" icon="event">
            Notices
          </MenuLink>
          <MenuLink href="/shared" icon="code">
            Shared plugins
          </MenuLink>
          <MenuLink href="/users" icon="people">
            Users
          </MenuLink>
          <MenuLink href="/audit" icon="clock">
            Audit
          </MenuLink>
        </>
      )}
    </div>
  )
}

export function Sidebar(): ReactNode {
  const { user, via, platformAdmin, tenants } = useSession()
  const [location] = useLocation()
  const [, params] = useRoute('/tenants/:tenant/*?')
  const tenant = params?.tenant ?? (!platformAdmin && tenants.length === 1 ? tenants[0]?.slug : undefined)
  // On a phone the menu is open only on the screen where it was opened.
  const [openAt, setOpenAt] = useState<string | null>(null)
  if (openAt !== null && openAt !== location) setOpenAt(null)
  const open = openAt !== null
  return (
    <header className="sidebar">
      <div className="sidebar-top">
        <Link className="brand" href="/">
          Standin
        </Link>
        <Button icon="menu" aria-expanded={open} aria-controls="menu" onClick={() => setOpenAt(open ? null : location)}>
          Menu
        </Button>
      </div>
      <nav id="menu" className="menu" aria-label="Main" data-open={open}>
        {tenant ? <TenantMenu tenant={tenant} /> : <PlatformMenu />}
        <div className="menu-account">
          <p className="menu-heading">{user?.email}</p>
          <MenuLink href="/account" icon="person">
            Account
          </MenuLink>
          <MenuLink href="/tokens" icon="key">
            API tokens
          </MenuLink>
          {via === 'password' && (
            <button
              type="button"
              className="menu-item"
              onClick={() => signOut().catch((error) => toast(messageOf(error), 'bad'))}
            >
              <Icon name="leave" />
              Sign out
            </button>
          )}
        </div>
      </nav>
    </header>
  )
}
