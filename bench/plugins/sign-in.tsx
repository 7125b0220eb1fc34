// A sign-in page in the manner of shadcn/ui: Radix primitives, variants and icons.
import { cva } from 'class-variance-authority'
import { Check, KeyRound, Mail } from 'lucide-react'
import { Checkbox, Label, Separator, Slot } from 'radix-ui'
import type { ComponentProps, ReactNode } from 'react'
import { definePlugin, Form } from 'standin/plugin'

const button = cva('inline-flex h-9 items-center justify-center gap-2 rounded-md px-4 text-sm font-medium', {
  variants: { look: { solid: 'bg-black text-white', outline: 'border bg-white' } },
})

function Button({ asChild, ...props }: ComponentProps<'button'> & { asChild?: boolean }): ReactNode {
  const Tag = asChild ? Slot.Root : 'button'
  return <Tag className={button({ look: asChild ? 'outline' : 'solid' })} {...props} />
}

function Field({ label, name }: { label: string; name: 'email' | 'password' }): ReactNode {
  return (
    <div className="grid gap-2">
      <Label.Root htmlFor={name} className="text-sm font-medium">
        {label}
      </Label.Root>
      <input id={name} name={name} type={name} required className="h-9 rounded-md border px-3" />
    </div>
  )
}

function SignIn(): ReactNode {
  return (
    <section className="mx-auto grid max-w-sm gap-6 rounded-xl border p-6">
      <h1 className="text-2xl font-semibold">Welcome back</h1>
      <Form action="signIn" className="grid gap-4">
        <Field label="Email" name="email" />
        <Field label="Password" name="password" />
        <Label.Root className="flex items-center gap-2 text-sm">
          <Checkbox.Root defaultChecked className="size-4 rounded border">
            <Checkbox.Indicator>
              <Check size={14} />
            </Checkbox.Indicator>
          </Checkbox.Root>
          Remember me
        </Label.Root>
        <Button type="submit">
          <KeyRound size={16} /> Sign in
        </Button>
      </Form>
      <Separator.Root className="h-px bg-gray-200" />
      <Button asChild>
        <a href="/register">
          <Mail size={16} /> Create an account
        </a>
      </Button>
    </section>
  )
}

export default definePlugin({ name: 'bench-sign-in', points: { login: { component: SignIn } } })
