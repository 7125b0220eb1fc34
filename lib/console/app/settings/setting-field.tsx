import type { ComponentType, ReactNode } from 'react'
import { defaultOf } from '../../../protocol/settings.js'
import { ColourControl } from './colour.js'
import { type ContainerProps, type FieldProps, textOf } from './control.js'
import { BlockControl, GroupControl, PairsControl, TupleControl } from './groups.js'
import { drawable, type Kind, kindOf } from './kinds.js'
import { ListControl } from './list.js'
import { MediaControl } from './media.js'
import { BooleanControl, JsonControl, NumberControl, SelectControl, TicksControl } from './simple.js'
import { TextControl } from './text.js'
import { MayTranslate } from './translations.js'

const CONTROLS: Record<Kind, ComponentType<ContainerProps>> = {
  select: SelectControl,
  ticks: TicksControl,
  boolean: BooleanControl,
  number: NumberControl,
  colour: ColourControl,
  media: MediaControl,
  text: TextControl,
  block: BlockControl,
  group: GroupControl,
  tuple: TupleControl,
  list: ListControl,
  pairs: PairsControl,
  json: JsonControl,
}

/** The control that suits a schema. The browser checks what it can, and the server checks everything. */
export function SettingField({ schema: given, value, required, ...rest }: FieldProps): ReactNode {
  const schema = drawable(given)
  const Control = CONTROLS[kindOf(schema)]
  const fallback = defaultOf(schema)
  const control = (
    <Control
      {...rest}
      hint={textOf(schema.description)}
      schema={schema}
      value={value}
      shown={value === undefined ? fallback : value}
      required={required && fallback === undefined}
      Field={SettingField}
    />
  )
  // The server takes translations only where the plugin's own schema says that there is a text.
  return schema === given ? control : <MayTranslate value={false}>{control}</MayTranslate>
}
