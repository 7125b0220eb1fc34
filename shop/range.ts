import type { ProductDetails } from './schemas'

/** Each shape is drawn on a canvas of 120 by 120: `body` in the product's colour, `trim` over it in a darker one. */
const KINDS = [
  {
    name: 'Mug',
    tag: 'kitchen',
    cents: 1400,
    about: 'Stoneware that holds 350 ml and its heat.',
    body: 'M34 38h44v40a10 10 0 0 1-10 10H44a10 10 0 0 1-10-10z',
    trim: 'M78 46h5a14 14 0 0 1 0 28h-5v-6h5a8 8 0 0 0 0-16h-5zM34 38h44v5H34z',
  },
  {
    name: 'Notebook',
    tag: 'desk',
    cents: 900,
    about: '192 dotted pages that lie flat.',
    body: 'M38 28h40a6 6 0 0 1 6 6v52a6 6 0 0 1-6 6H38z',
    trim: 'M38 28h7v64h-7zM54 42h20v9H54z',
  },
  {
    name: 'Lamp',
    tag: 'home',
    cents: 5900,
    about: 'A linen shade on a weighted foot.',
    body: 'M47 28h26l12 34H35z',
    trim: 'M58 62h4v24h12v6H46v-6h12z',
  },
  {
    name: 'Planter',
    tag: 'garden',
    cents: 2200,
    about: 'Glazed clay with a hidden saucer.',
    body: 'M39 62h42l-6 30H45z',
    trim: 'M60 60C46 56 42 44 44 34c10 3 16 12 16 26 0-18 6-28 18-32 2 14-4 28-18 32z',
  },
  {
    name: 'Bottle',
    tag: 'outdoors',
    cents: 2800,
    about: 'Steel, cold for a day and hot for half of one.',
    body: 'M54 36h12l8 12v40a6 6 0 0 1-6 6H52a6 6 0 0 1-6-6V48z',
    trim: 'M53 25h14v11H53zM46 62h28v12H46z',
  },
  {
    name: 'Tote',
    tag: 'outdoors',
    cents: 2400,
    about: 'Heavy canvas with room for the week.',
    body: 'M36 50h48l4 42H32z',
    trim: 'M46 58V42a14 14 0 0 1 28 0v16h-4V42a10 10 0 0 0-20 0v16z',
  },
  {
    name: 'Candle',
    tag: 'home',
    cents: 1800,
    about: 'Soy wax that burns for forty hours.',
    body: 'M42 54h36v33a5 5 0 0 1-5 5H47a5 5 0 0 1-5-5z',
    trim: 'M60 27c6 8 8 12 8 15a8 8 0 0 1-16 0c0-3 2-7 8-15zM50 66h20v14H50z',
  },
  {
    name: 'Bowl',
    tag: 'kitchen',
    cents: 1600,
    about: 'Wide and deep, for soup or salad.',
    body: 'M28 50h64a32 32 0 0 1-64 0z',
    trim: 'M48 80h24v6H48zM28 46h64v5H28z',
  },
  {
    name: 'Atlas',
    tag: 'book',
    cents: 3500,
    about: 'Clothbound, with 240 pages of maps.',
    body: 'M26 38q18-6 34 2 16-8 34-2v44q-18-6-34 2-16-8-34-2z',
    trim: 'M58 39h4v45h-4zM76 36h8v22l-4-4-4 4z',
  },
  {
    name: 'Gift Card',
    tag: 'gift-card',
    cents: 2500,
    about: 'Good for anything in the shop.',
    body: 'M32 40h56a6 6 0 0 1 6 6v28a6 6 0 0 1-6 6H32a6 6 0 0 1-6-6V46a6 6 0 0 1 6-6z',
    trim: 'M44 40h6v40h-6zM26 57h68v6H26z',
  },
] as const

const COLOURS = [
  { name: 'Clay', hue: 18 },
  { name: 'Moss', hue: 125 },
  { name: 'Ocean', hue: 205 },
  { name: 'Honey', hue: 42 },
  { name: 'Plum', hue: 305 },
] as const

function design(id: number): { kind: (typeof KINDS)[number]; colour: (typeof COLOURS)[number]; round: number } {
  const round = Math.floor((id - 1) / KINDS.length)
  return {
    kind: KINDS[(id - 1) % KINDS.length] ?? KINDS[0],
    colour: COLOURS[(id - 1 + round) % COLOURS.length] ?? COLOURS[0],
    round,
  }
}

export function startingProducts(count: number): ProductDetails[] {
  return Array.from({ length: count }, (_, index) => {
    const id = index + 1
    const { kind, colour, round } = design(id)
    return {
      id,
      name: `${colour.name} ${kind.name}`,
      description: kind.about,
      cents: kind.cents + (round % COLOURS.length) * 150,
      tags: [kind.tag, colour.name.toLowerCase()],
      stock: id % 13 === 0 ? 0 : 3 + ((id * 7) % 20),
    }
  })
}

export function productPicture(id: number): string {
  const { kind, colour } = design(id)
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 120 120">
<rect width="120" height="120" fill="hsl(${colour.hue} 40% 93%)"/>
<path d="${kind.body}" fill="hsl(${colour.hue} 38% 60%)"/>
<path d="${kind.trim}" fill="hsl(${colour.hue} 38% 34%)"/>
</svg>`
}
