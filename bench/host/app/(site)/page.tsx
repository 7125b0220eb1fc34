export { default } from '@/app/(site)/page'

export const dynamic = 'force-static'
