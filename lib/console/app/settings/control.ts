/** What the controls for the kinds of setting have in common. */
import { type ComponentType, useState } from 'react'
import type { Json, JsonSchema } from '../../../common/json.js'

export interface ControlProps {
  label: string
  hint: string
  schema: JsonSchema
  /** What the admin has given, if anything. */
  value: Json | undefined
  /** The value, or else the default. */
  shown: Json | undefined
  required: boolean
  onChange(value: Json | undefined): void
}

export interface FieldProps extends Pick<ControlProps, 'label' | 'schema' | 'value' | 'required' | 'onChange'> {
  /** Leaves out a group's frame and heading, for a group whose list item already has them. */
  bare?: boolean
}

/** Groups and lists are given the component that draws their parts, which is the one that chose them. */
export type ContainerProps = ControlProps & Pick<FieldProps, 'bare'> & { Field: ComponentType<FieldProps> }

export function numeric(keyword: Json | undefined): number | undefined {
  return typeof keyword === 'number' ? keyword : undefined
}

export function textOf(value: Json | undefined): string {
  return typeof value === 'string' ? value : ''
}

/**
 * Gives a ref that marks its control as invalid, so that the browser does not submit the form. An empty `fault` clears
 * the mark.
 */
export function withFault(fault: string): (control: { setCustomValidity(fault: string): void } | null) => void {
  return (control) => control?.setCustomValidity(fault)
}

/**
 * Text that is being typed, and that may not be a value yet. `keep` is told the value that the setting has with this
 * text. The text is dropped when the setting gets another value from elsewhere, as it does from a restore.
 */
export function useDraft(
  value: Json | undefined,
): [draft: string | undefined, keep: (text: string, value: Json | undefined) => void] {
  const [draft, setDraft] = useState<{ text: string; of: string }>()
  return [
    draft?.of === JSON.stringify(value ?? null) ? draft.text : undefined,
    (text, of) => setDraft({ text, of: JSON.stringify(of ?? null) }),
  ]
}
