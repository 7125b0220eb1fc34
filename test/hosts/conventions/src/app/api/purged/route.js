import { purged } from '@/parts/cdn'

export const POST = () => Response.json(purged())
