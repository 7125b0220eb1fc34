import { cookies } from 'next/headers'
import { Later, pageAt } from '@/parts/views'

async function signIn(form) {
  'use server'
  ;(await cookies()).set('user', form.get('user'))
}

const Greeting = async () => <p>Hello, {(await cookies()).get('user')?.value ?? 'stranger'}</p>

export default pageAt('/form', () => (
  <form action={signIn}>
    <h1>Form</h1>
    <input name="user" aria-label="User" />
    <Later>
      <Greeting />
    </Later>
  </form>
))
