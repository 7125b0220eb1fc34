export { default, metadata } from '@/app/(site)/login/page'

export const dynamic = 'force-static'
