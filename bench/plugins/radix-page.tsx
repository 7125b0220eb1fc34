import { Accordion, Avatar, Checkbox, Label, Progress, Separator, Tabs } from 'radix-ui'

type Product = { id: number; name: string; cents: number; tags: string[]; stock: number }

function Details({ product }: { product: Product }) {
  return (
    <Accordion.Item value={String(product.id)}>
      <Accordion.Header>
        <Accordion.Trigger>{product.name}</Accordion.Trigger>
      </Accordion.Header>
      <Accordion.Content>
        <Avatar.Root>
          <Avatar.Fallback>{product.name[0]}</Avatar.Fallback>
        </Avatar.Root>
        <Progress.Root value={product.stock} max={25}>
          <Progress.Indicator />
        </Progress.Root>
        <Separator.Root />
        <Label.Root>
          <Checkbox.Root defaultChecked={product.stock > 10} /> Compare
        </Label.Root>
      </Accordion.Content>
    </Accordion.Item>
  )
}

/** Twenty open accordion items of five Radix components each, inside tabs. */
export function RadixPage({ products }: { products: Product[] }) {
  const shown = products.slice(0, 20)
  return (
    <Tabs.Root defaultValue="all">
      <Tabs.List>
        <Tabs.Trigger value="all">All</Tabs.Trigger>
        <Tabs.Trigger value="sale">Sale</Tabs.Trigger>
      </Tabs.List>
      <Tabs.Content value="all">
        <Accordion.Root type="multiple" defaultValue={shown.map(({ id }) => String(id))}>
          {shown.map((product) => (
            <Details key={product.id} product={product} />
          ))}
        </Accordion.Root>
      </Tabs.Content>
    </Tabs.Root>
  )
}
