/** What the host adds to a plugin's forms, and the browser finds there. A plugin can write none of these names. */

/** Marks a form that posts to its own page. The value is the point's id. */
export const FORM_MARK = 'data-standin-form'
/** Marks an input whose `value` attribute holds what a visitor typed. */
export const KEPT_MARK = 'data-standin-kept'
/** Marks the error message that follows a field. */
export const ERROR_MARK = 'data-standin-error'
/**
 * Marks an island in a slot. The value is the slot's ticket (see `TICKET_FIELD`), which goes with whatever the island
 * posts.
 */
export const TICKET_MARK = 'data-standin-ticket'

/**
 * A hidden field in a form of a host action. It says which form this is, and which of its fields may be filled in
 * again.
 */
export const OUTLINE_FIELD = '$standin-outline'
/**
 * A hidden field in a slot's form. It holds the ticket: a sealed note of which plugin was rendered there, for whom, and
 * with what data.
 */
export const TICKET_FIELD = '$standin-ticket'
/**
 * The field for the argument of `callAction` in a slot. The call is posted as a form there, so that it can bring the
 * ticket.
 */
export const JSON_FIELD = '$standin-json'

/** One message for each name of a field. */
export type FieldErrors = Record<string, string>

/** Why an action refused a form. Without an `error`, a screen reader announces the messages at the fields instead. */
export interface Reasons {
  error?: string
  fieldErrors: FieldErrors
}

export const ERROR_STYLE = { display: 'block', color: 'var(--standin-error-color, #b42318)' }

/** The types of `<input>` that hold nothing to bring back after a refusal. */
export const NEVER_KEPT = ['password', 'hidden', 'file', 'submit', 'reset', 'button', 'image']

/**
 * What the browser learns of a submission, beside the page that is rendered again: null unless it was refused. After
 * `post-plainly` nothing has run, and the browser is to send the form itself.
 */
export type FormAnswer = Reasons | null | 'post-plainly'
