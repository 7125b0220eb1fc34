export { layoutMetadata as metadata } from '@/parts/metadata'
export { HooksLayout as default } from '@/parts/views'
