import type { EventPoint, HostComponent, PagePoint, RulePoint, Service, ServiceMethod, SlotPoint } from './types.js'

type NoData = Record<string, never>

export function definePage<Data = NoData>(point: Omit<PagePoint<Data>, 'kind'>): PagePoint<Data> {
  return { ...point, kind: 'page' }
}

export function defineSlot<Data = NoData>(point: Omit<SlotPoint<Data>, 'kind'>): SlotPoint<Data> {
  return { ...point, kind: 'slot' }
}

export function defineRule<Data, Result>(point: Omit<RulePoint<Data, Result>, 'kind'>): RulePoint<Data, Result> {
  return { ...point, kind: 'rule' }
}

export function defineEvent<Data = NoData>(point: Omit<EventPoint<Data>, 'kind'>): EventPoint<Data> {
  return { ...point, kind: 'event' }
}

/** Gives each method the types of its own schemas. */
type Method<Instance> = <Input, Output>(method: ServiceMethod<Instance, Input, Output>) => ServiceMethod<Instance>

export function defineService<Instance = undefined>(
  service: Omit<Service<Instance>, 'methods'> & {
    methods(method: Method<Instance>): Record<string, ServiceMethod<Instance>>
  },
): Service {
  return { ...service, methods: service.methods((method) => method) }
}

export function defineComponent<Props>(component: HostComponent<Props>): HostComponent {
  return component as HostComponent
}
