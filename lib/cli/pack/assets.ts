/** Images and fonts. Importing one, or naming it in CSS, gives a `data:` URL. */
export const ASSET_EXTENSIONS = '.png .jpg .jpeg .gif .webp .avif .ico .svg .woff .woff2 .ttf .otf'.split(' ')
