/** These take schemas from any zod 4, and give them back typed as ours. `defineConfig` checks what they really are. */
import type { SchemaHint, Zod4Schema } from './schema.js'
import type { EventPoint, HostComponent, PagePoint, RulePoint, Service, ServiceMethod, SlotPoint } from './types.js'

type NoData = Record<string, never>

/** A point as the host writes it. */
type Declared<Point, Data> = Omit<Point, 'kind' | 'data' | 'result'> & {
  /** Plugins get only the fields that this schema names. */
  data?: Zod4Schema<Data> | SchemaHint
}

export function definePage<Data = NoData>(point: Declared<PagePoint<Data>, Data>): PagePoint<Data> {
  return { ...point, kind: 'page' } as PagePoint<Data>
}

export function defineSlot<Data = NoData>(point: Declared<SlotPoint<Data>, Data>): SlotPoint<Data> {
  return { ...point, kind: 'slot' } as SlotPoint<Data>
}

export function defineRule<Data, Result>(
  point: Declared<RulePoint<Data, Result>, Data> & { result: Zod4Schema<Result> | SchemaHint },
): RulePoint<Data, Result> {
  return { ...point, kind: 'rule' } as RulePoint<Data, Result>
}

export function defineEvent<Data = NoData>(point: Declared<EventPoint<Data>, Data>): EventPoint<Data> {
  return { ...point, kind: 'event' } as EventPoint<Data>
}

/** Gives each method the types of its own schemas. */
type Method<Instance> = <Input, Output>(
  method: Omit<ServiceMethod<Instance, Input, Output>, 'input' | 'output'> & {
    input: Zod4Schema<Input> | SchemaHint
    output: Zod4Schema<Output> | SchemaHint
  },
) => ServiceMethod<Instance>

export function defineService<Instance = undefined>(
  service: Omit<Service<Instance>, 'methods'> & {
    methods(method: Method<Instance>): Record<string, ServiceMethod<Instance>>
  },
): Service {
  return { ...service, methods: service.methods((method) => method as ServiceMethod<Instance>) }
}

export function defineComponent<Props>(
  component: Omit<HostComponent<Props>, 'props'> & {
    /** Without `children`. */
    props: Zod4Schema<Props> | SchemaHint
  },
): HostComponent {
  return component as HostComponent
}
