import { StandinError } from '../common/errors.js'
import { pluginKey } from '../records/shared.js'
import type { Vault } from '../records/vault.js'
import type { Choice } from '../store/schema.js'
import { mapValues } from './settings.js'

interface SecretOwner {
  vault: Vault
  tenantId: string
}

/**
 * Seals the choice's secrets for `to`, unless they are already. A secret that cannot be decrypted is an error, except
 * in a past activation (`isPast`), where it is left as it is because no admin could enter it again.
 */
export function reseal(choice: Choice, from: SecretOwner, to: SecretOwner, isPast: boolean): Choice {
  const plugin = pluginKey(choice)
  const secrets = mapValues(choice.secrets, (sealed, setting) => {
    if (to.vault.open([to.tenantId, plugin, setting], sealed) !== undefined) return sealed
    const value = from.vault.open([from.tenantId, plugin, setting], sealed)
    if (value !== undefined) return to.vault.seal([to.tenantId, plugin, setting], value)
    if (isPast) return sealed
    throw new StandinError(
      'invalid-input',
      `The secret setting "${setting}" of "${choice.name}" (tenant ${from.tenantId}) cannot be decrypted, so ` +
        'nothing was changed. Give the STANDIN_SECRET under which it was saved.',
    )
  })
  return { ...choice, secrets }
}
