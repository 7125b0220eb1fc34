import type { ReactNode } from 'react'
import { useApi } from '../data/api.js'
import { useTenant } from '../data/tenant.js'

interface Words {
  name: string
  /** What granting it means. */
  meaning: string
}

/** Gives a capability in plain words. */
export function useCapabilityWords(): (capability: string) => Words {
  const { tenant, details } = useTenant()
  const { data: site } = useApi('GET /tenants/{tenant}/site', { tenant })
  return (capability) => {
    const [kind = '', subject = ''] = capability.split(/:(.*)/)
    switch (kind) {
      case 'browser':
        return {
          name: "Run code in visitors' browsers",
          meaning: `This code runs with the visitor's rights on the site of ${details.name}. It can see and do there all that the visitor can, such as read what they type or use their account. Grant it only to code that you trust.`,
        }
      case 'storage':
        return { name: 'Store data', meaning: 'It keeps documents of its own, which admins can read and export.' }
      case 'events':
        return { name: 'Send events', meaning: 'It can send events to your other plugins.' }
      case 'service':
        return {
          name: `Use the site's ${subject} service`,
          meaning: site?.services.find(({ name }) => name === subject)?.description ?? '',
        }
      case 'fetch':
        return {
          name: `Contact ${subject}`,
          meaning: 'It can send that server anything it sees, data about your visitors included.',
        }
      case 'redirect':
        return { name: `Send visitors to ${subject}`, meaning: 'It can lead visitors away from your site to that one.' }
      case 'frame':
        return {
          name: `Show pages of ${subject}`,
          meaning: 'They appear inside your own pages, and that site learns of each visitor who sees them.',
        }
      case 'font':
        return {
          name: `Load fonts from ${subject}`,
          meaning:
            'Its stylesheet can restyle the whole page, and that site learns of each visitor. Grant only a font service.',
        }
      default:
        return { name: capability, meaning: '' }
    }
  }
}

export function CapabilityList({ capabilities }: { capabilities: string[] }): ReactNode {
  const wordsFor = useCapabilityWords()
  return (
    <ul className="bullets">
      {capabilities.map((capability) => (
        <li key={capability}>{wordsFor(capability).name}</li>
      ))}
    </ul>
  )
}
