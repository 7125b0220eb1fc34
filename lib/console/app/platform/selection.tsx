import type { ReactNode } from 'react'
import type { Activation, SelectionOutcome, SelectionRequest } from '../../../api/schemas/overview.js'
import { change } from '../data/api.js'
import { DialogButton } from '../ui/dialog.js'
import { Notice } from '../ui/feedback.js'
import { count, plural } from '../ui/format.js'
import { BlockingRuleCheck, ReasonField } from './off.js'

type Action = SelectionRequest['action']

const AT_ONCE = 200
const MOST_SHOWN = 10

const ACTIONS: Record<Action, { label: string; about: string; stops?: true }> = {
  off: {
    label: 'Switch off',
    about: 'Each stops for its tenant at all of its points, and only a platform admin can switch it on again.',
    stops: true,
  },
  on: {
    label: 'Switch on',
    about: 'Each runs again at once, unless its point or the shared plugin is off for everyone.',
  },
  resume: { label: 'Resume', about: 'Their suspensions end now. One that keeps failing is suspended again.' },
  deactivate: {
    label: 'Deactivate',
    about: 'Each is taken off its point, which ends a rollout there. Its tenant can roll that back.',
    stops: true,
  },
}

function Outcome({ done, failed }: SelectionOutcome): ReactNode {
  if (!failed.length) return <Notice tone="good" alert title={`Done for ${plural(done, 'plugin')}.`} />
  return (
    <Notice tone="warn" alert title={`Done for ${count(done)}, and refused for ${count(failed.length)}.`}>
      {failed.slice(0, MOST_SHOWN).map(({ tenant, point, plugin, detail }) => (
        <p key={`${tenant} ${point} ${plugin}`}>
          {plugin} of {tenant}: {detail}
        </p>
      ))}
    </Notice>
  )
}

function ActionDialog({ action, selected }: { action: Action; selected: Activation[] }): ReactNode {
  const { label, about, stops } = ACTIONS[action]
  // A switch stops a plugin at all of its points, so all of its blocking rules count. Other actions touch only the
  // row's own point.
  const rulesOf = (row: Activation): string[] => row.blockingRules.filter((id) => action === 'off' || id === row.point)
  const blockingRules = stops ? [...new Set(selected.flatMap(rulesOf))] : []

  async function act(reason: string): Promise<ReactNode> {
    const outcome: SelectionOutcome = { done: 0, failed: [] }
    for (let start = 0; start < selected.length; start += AT_ONCE) {
      const items = selected
        .slice(start, start + AT_ONCE)
        .map(({ tenant, point, plugin, shared }) => ({ tenant, point, plugin, shared }))
      const { done, failed } = await change('POST /activations/actions', { body: { action, reason, items } })
      outcome.done += done
      outcome.failed.push(...failed)
    }
    return <Outcome {...outcome} />
  }

  return (
    <DialogButton
      label={label}
      about="the selection"
      title={`${label} ${plural(selected.length, 'plugin')}?`}
      submit={label}
      danger={stops}
      showsOutcome
      onSubmit={(value) => act(value('reason'))}
    >
      <p>{about}</p>
      {blockingRules.length > 0 && (
        <>
          <Notice tone="warn" title={`This concerns a blocking rule: ${blockingRules.join(', ')}`}>
            <p>What these plugins would have refused there goes through unchecked.</p>
          </Notice>
          <BlockingRuleCheck />
        </>
      )}
      {action === 'off' && <ReasonField />}
    </DialogButton>
  )
}

export function SelectionActions({ selected }: { selected: Activation[] }): ReactNode {
  return (Object.keys(ACTIONS) as Action[]).map((action) => (
    <ActionDialog key={action} action={action} selected={selected} />
  ))
}
