'use client'
// click: text=Create account
// click: text=Use an example
// click: text=Create account

import { zodResolver } from '@hookform/resolvers/zod'
import { useState } from 'react'
import { useForm } from 'react-hook-form'
import { z } from 'zod'

const Account = z.object({
  email: z.email(),
  password: z.string().min(8),
  age: z.number().min(18, 'You must be 18 or older'),
})

export default function Page() {
  const [created, setCreated] = useState('')
  const { register, handleSubmit, reset, formState } = useForm({
    resolver: zodResolver(Account),
    defaultValues: { email: '', password: '', age: 12 },
  })
  const { errors } = formState
  return (
    <form
      noValidate
      onSubmit={handleSubmit(({ email }) => setCreated(email))}
      style={{ display: 'grid', gap: 8, width: 320, margin: 32 }}
    >
      <input aria-label="Email" {...register('email')} />
      {errors.email && <p role="alert">{errors.email.message}</p>}
      <input aria-label="Password" type="password" {...register('password')} />
      {errors.password && <p role="alert">{errors.password.message}</p>}
      <input aria-label="Age" type="number" {...register('age', { valueAsNumber: true })} />
      {errors.age && <p role="alert">{errors.age.message}</p>}
      <button type="button" onClick={() => reset({ email: 'ada@example.com', password: 'long enough', age: 36 })}>
        Use an example
      </button>
      <button type="submit">Create account</button>
      {created && <output>Welcome, {created}</output>}
    </form>
  )
}
