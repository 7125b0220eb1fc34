export { default, generateMetadata } from '@/app/layout'
