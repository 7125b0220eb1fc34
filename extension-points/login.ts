import { definePage } from 'standin'
import { signIn } from '@/shop/customers'

export const loginPoint = definePage({
  id: 'login',
  title: 'Sign-in page',
  route: '/login',
  description: 'Where customers sign in',
  allowWholePage: true,
  actions: {
    signIn: {
      description: 'Signs in with the fields email and password, then goes to the account',
      run: ({ tenant, form }) => signIn(tenant, form),
    },
  },
})
