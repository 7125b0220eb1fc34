import { avif } from './avif.js'
import { gif } from './gif.js'
import { jpeg } from './jpeg.js'
import { png } from './png.js'
import { webp } from './webp.js'

/** The images that an SVG may also embed. */
export const rasters = [jpeg, png, gif, webp, avif]
