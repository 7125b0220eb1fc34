import { redirect } from 'next/navigation'

export default function Back() {
  redirect('/page')
}
