/** The rule that keeps passwords out of URLs. The host applies it to the server's HTML, and again in the browser. */

type Attribute = string | null | undefined

/** A field that shows its password for the moment has the type `text`, so its other attributes count too. */
export function holdsPassword(attribute: (name: string) => Attribute): boolean {
  if (/^(submit|button|checkbox|radio)$/i.test(attribute('type') ?? '')) return false
  return ['type', 'autocomplete', 'name'].some((name) => /passw(or)?d$|passphrase$/i.test(attribute(name) ?? ''))
}

/** A method that is missing or misspelt means GET. */
export function sendsIntoUrl(method: Attribute): boolean {
  return !/^(post|dialog)$/i.test(method ?? '')
}

/**
 * The method for a form of browser code. One without an `action` relies on its `onSubmit`. With `dialog`, it sends
 * nothing while that handler is missing, and the visitor keeps what they typed.
 */
export function safeMethod(action: Attribute): 'post' | 'dialog' {
  return action ? 'post' : 'dialog'
}
