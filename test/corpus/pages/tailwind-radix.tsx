'use client'
// styled by the server: [aria-haspopup]
// click: text=Edit profile

import './parts/tailwind.css'
import { cva } from 'class-variance-authority'
import { clsx } from 'clsx'
import { Dialog, Label, Switch } from 'radix-ui'
import { twMerge } from 'tailwind-merge'

const variants = cva(
  "inline-flex h-9 items-center gap-2 rounded-md px-4 text-sm [&_svg:not([class*='size-'])]:size-4",
  {
    variants: { look: { solid: 'bg-primary text-white hover:bg-primary/90', outline: 'border shadow-xs' } },
  },
)
const button = (look: 'solid' | 'outline', more = '') => twMerge(clsx(variants({ look }), more))

export default function Page() {
  return (
    <main className="mx-auto mt-12 grid max-w-md gap-6 rounded-xl border p-6 shadow-sm md:p-8">
      <h1 className="text-2xl font-semibold tracking-tight after:content-['*']">Profile</h1>
      <img
        alt=""
        width={48}
        height={48}
        src="data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 2 2'%3E%3Ccircle cx='1' cy='1' r='1'/%3E%3C/svg%3E"
      />
      <div className="flex items-center space-x-2">
        <Switch.Root id="news" defaultChecked className="h-5 w-9 rounded-full data-[state=checked]:bg-primary">
          <Switch.Thumb className="block size-4 rounded-full bg-white data-[state=checked]:translate-x-[18px]" />
        </Switch.Root>
        <Label.Root htmlFor="news">Send me news</Label.Root>
      </div>
      <Dialog.Root>
        <Dialog.Trigger className={button('solid', 'px-6')}>
          <svg aria-hidden="true" viewBox="0 0 24 24" fill="none" stroke="currentColor" strokeWidth={2}>
            <path d="M4 20 20 4" />
          </svg>
          Edit profile
        </Dialog.Trigger>
        <Dialog.Portal>
          <Dialog.Overlay className="fixed inset-0 bg-black/50 data-[state=open]:animate-in data-[state=open]:fade-in-0" />
          <Dialog.Content className="fixed top-1/2 left-1/2 grid w-96 -translate-1/2 gap-4 rounded-lg bg-white p-6">
            <Dialog.Title className="text-lg font-semibold">Your name</Dialog.Title>
            <Dialog.Description className="text-sm text-zinc-500">Others see it on your reviews.</Dialog.Description>
            <input className="h-9 rounded-md border px-3 focus-visible:ring-[3px]" placeholder="Name" />
            <Dialog.Close className={button('outline')}>Save</Dialog.Close>
          </Dialog.Content>
        </Dialog.Portal>
      </Dialog.Root>
    </main>
  )
}
