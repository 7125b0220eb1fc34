import { COMPILER_OPTIONS, HEADER } from '../../points/declarations.js'
import { ASSET_EXTENSIONS } from '../pack/assets.js'
import { SAVED_FOLDER } from './project.js'

export const TSCONFIG = {
  compilerOptions: COMPILER_OPTIONS,
  include: ['**/*', `${SAVED_FOLDER}/*.d.ts`],
  exclude: ['node_modules', 'dist'],
}

/** What a plugin can import besides code: shared libraries, and the files that `pack` embeds. */
export const MODULE_DECLARATIONS = `${HEADER}
declare module 'lib:*'
declare module '*.module.css' { const classes: Record<string, string>; export default classes }
declare module '*.css' {}
${ASSET_EXTENSIONS.map((extension) => `declare module '*${extension}' { const url: string; export default url }`).join('\n')}
`
