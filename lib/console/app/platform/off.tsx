/** The off switch: the buttons that a platform admin has, and the notice that everyone sees. */
import type { ReactNode } from 'react'
import type { OffSwitch, SwitchState } from '../../../api/schemas/switches.js'
import { api, change, useRead } from '../data/api.js'
import { useSession } from '../data/session.js'
import { DialogButton } from '../ui/dialog.js'
import { Loaded, Notice } from '../ui/feedback.js'
import { CheckField, TextArea } from '../ui/fields.js'
import type { Values } from '../ui/form.js'
import { plural, Time } from '../ui/format.js'

/** `tenant` is a slug, and only the kind `plugin` has one. */
export type SwitchTarget = Pick<OffSwitch, 'kind' | 'name'> & { tenant?: string | null }

const PATHS = {
  point: '/points/{point}/off',
  shared: '/shared/plugins/{name}/off',
  plugin: '/tenants/{tenant}/plugins/{name}/off',
} as const

const inputOf = ({ name, tenant }: SwitchTarget) => ({ point: name, name, tenant: tenant ?? '' })
const readState = (target: SwitchTarget): Promise<SwitchState> => api(`GET ${PATHS[target.kind]}`, inputOf(target))

export function useSwitch(target: SwitchTarget): ReturnType<typeof useRead<SwitchState>> {
  return useRead(['switch', target], () => readState(target), { fresh: true })
}

/** "the point login", "the shared plugin banner" or "banner". */
export function switchWords({ kind, name }: SwitchTarget): string {
  const prefix = { point: 'the point ', shared: 'the shared plugin ', plugin: '' }[kind]
  return prefix + name.replace(/^shared:/, 'the shared plugin ')
}

export function ReasonField(): ReactNode {
  return <TextArea label="Reason" name="reason" hint="Tenants see it in their console." maxLength={500} rows={2} />
}

export function BlockingRuleCheck(): ReactNode {
  return <CheckField label="I understand that these checks are skipped" name="understood" required />
}

function Consequences({ target }: { target: SwitchTarget }): ReactNode {
  return (
    <Loaded query={useSwitch(target)}>
      {({ tenants, consequences, blockingRules }) => (
        <>
          {consequences.length > 0 && (
            <Notice tone={blockingRules.length ? 'warn' : 'info'} title="What this will mean">
              {consequences.map((sentence) => (
                <p key={sentence}>{sentence}</p>
              ))}
            </Notice>
          )}
          <p>
            {target.kind !== 'plugin' && `It is in use by ${plural(tenants, 'tenant')} now. `}
            Nothing is deleted, and only a platform admin can switch it on again.
          </p>
          {blockingRules.length > 0 && <BlockingRuleCheck />}
        </>
      )}
    </Loaded>
  )
}

export function SwitchOffButton({ target, quiet }: { target: SwitchTarget; quiet?: boolean }): ReactNode {
  async function switchOff(value: Values): Promise<void> {
    // The form can be sent before the consequences have loaded.
    if (!value('understood') && (await readState(target)).blockingRules.length) {
      throw new Error('This concerns a blocking rule. Read what that means, and tick the box.')
    }
    await change(`PUT ${PATHS[target.kind]}`, { ...inputOf(target), body: { reason: value('reason') } })
  }
  return (
    <DialogButton
      label="Switch off"
      about={target.name}
      variant={quiet ? 'quiet' : 'plain'}
      title={`Switch off ${switchWords(target)} for ${target.tenant ?? 'every tenant'}?`}
      submit="Switch off"
      danger
      done={`${target.name} is switched off.`}
      onSubmit={switchOff}
    >
      <Consequences target={target} />
      <ReasonField />
    </DialogButton>
  )
}

export function SwitchOnButton({ target, quiet }: { target: SwitchTarget; quiet?: boolean }): ReactNode {
  return (
    <DialogButton
      label="Switch on"
      about={[target.name, target.tenant].filter(Boolean).join(' for ')}
      variant={quiet ? 'quiet' : 'plain'}
      title={`Switch on ${switchWords(target)} for ${target.tenant ?? 'every tenant'}?`}
      submit="Switch on"
      done={`${target.name} is switched on.`}
      onSubmit={() => change(`DELETE ${PATHS[target.kind]}`, inputOf(target))}
    >
      <p>What is active runs again at once, unless another switch holds it.</p>
    </DialogButton>
  )
}

/** Says what is switched off, and why. `tenant` is the slug of the tenant whose screen shows the notice. */
export function OffNotice({ off, tenant }: { off: OffSwitch; tenant?: string }): ReactNode {
  const target = { kind: off.kind, name: off.name, tenant: off.kind === 'plugin' ? tenant : null }
  const actions = useSession().platformAdmin && <SwitchOnButton target={target} />
  return (
    <Notice tone="warn" title={`The platform has switched off ${switchWords(off)}`} actions={actions}>
      {off.reason && <p>{off.reason}</p>}
      <p>
        That was <Time at={off.createdAt} />. Your settings are kept, and all is as before when it is switched on again.
      </p>
    </Notice>
  )
}
