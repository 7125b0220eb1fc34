import { cpSync } from 'node:fs'

cpSync('lib/store/migrations', 'dist/store/migrations', { recursive: true })
