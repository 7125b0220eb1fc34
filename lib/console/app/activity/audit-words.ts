import { isObject, type JsonObject } from '../../../common/json.js'
import { plainText } from '../ui/format.js'

/** Each is followed by the entry's subject. */
export const AUDIT_WORDS: Record<string, string> = {
  'delivery.discard': 'Discarded the failed event',
  'delivery.replay': 'Replayed the failed event',
  'domain.add': 'Added the domain',
  'domain.remove': 'Removed the domain',
  'invitation.accept': 'Joined as',
  'invitation.create': 'Invited',
  'invitation.revoke': 'Withdrew the invitation of',
  'library.delete': 'Deleted the library',
  'library.upload': 'Uploaded the library',
  'media.delete': 'Deleted the file',
  'media.upload': 'Uploaded the file',
  'member.remove': 'Removed the member',
  'member.role': 'Changed the role of',
  'plugin.delete': 'Deleted the plugin',
  'plugin.resume': 'Resumed',
  'plugin.upload': 'Uploaded',
  'point.activate': 'Changed what is live at',
  'point.follow': 'Followed the latest version at',
  'point.rollback': 'Rolled back',
  'reset.accept': 'Reset the password of',
  'reset.create': 'Made a reset link for',
  'rollout.abort': 'Ended a failing rollout at',
  'rollout.adjust': 'Changed the rollout at',
  'rollout.promote': 'Finished the rollout at',
  'rollout.start': 'Started a rollout at',
  'rollout.stop': 'Stopped the rollout at',
  'schedule.apply': 'Made the scheduled change at',
  'schedule.cancel': 'Called off a change at',
  'schedule.create': 'Scheduled a change at',
  'schedule.fail': 'Could not make the scheduled change at',
  'shared.copyable': 'Changed whether tenants may copy',
  'shared.delete': 'Deleted the shared plugin',
  'shared.delete-version': 'Deleted a version of the shared plugin',
  'shared.notes': 'Changed the release notes of',
  'shared.offer': 'Changed who is offered',
  'shared.release': 'Released',
  'shared.take-back': 'Took back',
  'shared.upload': 'Uploaded the shared plugin',
  'tenant.adopt': "Connected to the host's own tenant:",
  'tenant.create': 'Created the tenant',
  'tenant.delete': 'Deleted the tenant',
  'tenant.displace': 'Gave another tenant the short name',
  'tenant.limits': 'Changed the limits of',
  'tenant.move': 'Changed the short name from',
  'tenant.reinstate': 'Reinstated',
  'tenant.rename': 'Renamed',
  'tenant.suspend': 'Suspended',
  'token.create': 'Created the API token',
  'token.revoke': 'Revoked the API token',
  'user.create': 'Created the user',
  'user.delete': 'Deleted the user',
  'user.demote': 'Took platform rights from',
  'user.password': 'Changed the password of',
  'user.promote': 'Gave platform rights to',
  'user.rename': 'Changed the name of',
  'version.delete': 'Deleted a version of',
}

/** The details that are worth seeing without opening an entry. */
export function gist({ plugins, version, percent, role, to }: JsonObject): string {
  const names = Array.isArray(plugins) && plugins.map((each) => isObject(each) && `${each.name} v${each.version}`)
  const parts = [
    names && (names.join(', ') || 'the original'),
    version && `v${version}`,
    percent && `${percent}%`,
    role,
    to,
  ]
  const text = parts.filter(Boolean).map(plainText).join(', ')
  return text && `(${text})`
}
