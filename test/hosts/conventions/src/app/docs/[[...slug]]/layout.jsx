export { HooksLayout as default } from '@/parts/views'
