import type { ReactNode } from 'react'
import { definePlugin, Host, Link, RichText } from 'standin/plugin'

const heading = (words: string) => ({ type: 'string', title: 'Heading', maxLength: 120, default: words })
const richText = (title: string, words: string) => ({
  type: 'string',
  format: 'rich-text',
  title,
  default: `<p>${words}</p>`,
})
const picture = {
  picture: { type: 'string', format: 'image', title: 'Picture', default: '' },
  alt: { type: 'string', title: 'What the picture shows', description: 'For people who cannot see it.', default: '' },
}

/** The schema of one type of section. */
function section(type: string, title: string, fields: object) {
  return { type: 'object', title, properties: { type: { const: type }, ...fields }, required: ['type'] }
}

const SECTIONS = [
  section('hero', 'Hero', {
    heading: heading('Good things for every day'),
    text: richText('Text', 'For the kitchen, the desk and the garden, each made to be kept.'),
    button: { type: 'string', title: 'Button', maxLength: 40, default: 'Browse the shop' },
    link: { type: 'string', format: 'link', title: 'The button leads to', default: '/products' },
    ...picture,
    height: { type: 'integer', title: 'Height', minimum: 240, maximum: 720, multipleOf: 20, default: 440 },
  }),
  section('text', 'Text', {
    heading: heading('Our story'),
    text: richText('Text', 'Tell your customers who you are, and what you care about.'),
    ...picture,
  }),
  section('products', 'Products', {
    heading: heading('Our favourites'),
    tag: {
      title: 'Show',
      oneOf: [
        { const: '', title: 'All products' },
        { const: 'kitchen', title: 'Kitchen' },
        { const: 'desk', title: 'Desk' },
        { const: 'home', title: 'Home' },
        { const: 'garden', title: 'Garden' },
        { const: 'outdoors', title: 'Outdoors' },
      ],
      default: '',
    },
    count: { type: 'integer', title: 'How many', minimum: 1, maximum: 20, default: 5 },
  }),
  section('video', 'Video', {
    heading: heading('See how it is made'),
    video: {
      type: 'string',
      format: 'link',
      title: 'Address of the video',
      description: 'From YouTube or Vimeo. The section shows once it has one.',
      default: '',
    },
  }),
  section('questions', 'Questions', {
    heading: heading('Questions and answers'),
    questions: {
      type: 'array',
      title: 'Questions',
      maxItems: 30,
      items: {
        type: 'object',
        title: 'Question',
        properties: {
          question: { type: 'string', title: 'Question', minLength: 1, default: 'How long does delivery take?' },
          answer: richText('Answer', 'Most orders arrive within four working days.'),
        },
      },
      default: [
        { question: 'Can I send something back?', answer: '<p>Yes, free of charge, within 30 days.</p>' },
        { question: 'Do you sell gift cards?', answer: '<p>We do, and they never expire.</p>' },
      ],
    },
  }),
]

type Pictured = { heading: string; text: string; picture: string; alt: string }

type Section =
  | ({ type: 'hero'; button: string; link: string; height: number } & Pictured)
  | ({ type: 'text' } & Pictured)
  | { type: 'products'; heading: string; tag: string; count: number }
  | { type: 'video'; heading: string; video: string }
  | { type: 'questions'; heading: string; questions: { question: string; answer: string }[] }

/** The address of the player, for the address that people copy from their browser. */
function playerOf(video: string): string | undefined {
  const youTube =
    /^https?:\/\/(?:[\w-]+\.)?(?:youtu\.be\/|youtube\.com\/(?:.*[?&]v=|embed\/|shorts\/|live\/))([\w-]{11})/.exec(video)
  if (youTube) return `https://www.youtube-nocookie.com/embed/${youTube[1]}`
  const vimeo = /^https?:\/\/(?:\w+\.)?vimeo\.com\/(?:video\/)?(\d+)/.exec(video)
  return vimeo ? `https://player.vimeo.com/video/${vimeo[1]}?dnt=1` : undefined
}

function contentOf(part: Section, Heading: 'h1' | 'h2'): ReactNode {
  const title = part.heading && <Heading>{part.heading}</Heading>
  switch (part.type) {
    case 'hero':
    case 'text':
      return (
        <>
          <div
            className="words"
            style={{ minHeight: part.type === 'hero' ? `min(${part.height}px, 80vw)` : undefined }}
          >
            {title}
            <RichText value={part.text} />
            {part.type === 'hero' && part.button && part.link && <Link href={part.link}>{part.button}</Link>}
          </div>
          {part.picture && <img src={part.picture} alt={part.alt} />}
        </>
      )
    case 'products':
      return (
        <>
          {title}
          <Host.FeaturedProducts tag={part.tag} count={part.count} />
        </>
      )
    case 'video': {
      const player = playerOf(part.video)
      if (!part.video) return null
      return (
        <>
          {title}
          {player ? (
            <iframe src={player} title={part.heading || 'Video'} loading="lazy" allowFullScreen />
          ) : (
            <a href={part.video}>Watch the video</a>
          )}
        </>
      )
    }
    case 'questions':
      return (
        <>
          {title}
          {part.questions.map(({ question, answer }, index) => (
            <details key={index}>
              <summary>{question}</summary>
              <RichText value={answer} />
            </details>
          ))}
        </>
      )
  }
}

export default definePlugin({
  name: 'studio-home',
  description: 'A front page that you build from sections: hero, text, products, video and questions',
  capabilities: ['frame:www.youtube-nocookie.com', 'frame:player.vimeo.com'],
  settings: {
    sections: {
      type: 'array',
      title: 'Sections',
      maxItems: 25,
      items: { oneOf: SECTIONS },
      default: [{ type: 'hero' }, { type: 'products' }],
    },
  },
  css: `
    .sections { display: grid; grid-template-columns: minmax(0, 1fr); gap: clamp(3rem, 7vw, 5rem); overflow-wrap: break-word }
    section:empty { display: none }
    section > :is(h1, h2), .words > :is(h1, h2) { margin: 0 0 1.25rem; font-size: clamp(1.7rem, 3.5vw, 2.3rem) }
    .for-hero, .for-text { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(22rem, 100%), 1fr)) }
    .words { display: grid; grid-template-columns: minmax(0, 1fr); align-content: center; justify-items: start; font-size: 1.15rem }
    .words > * { max-width: 100%; margin: 0 0 1rem }
    section > img { width: 100%; height: 0; min-height: max(100%, 16rem); object-fit: cover }

    .for-hero { position: relative; overflow: hidden; border-radius: calc(var(--radius) * 2); background: var(--accent); color: var(--on-accent) }
    .for-hero:not(:has(img))::before { content: ''; position: absolute; right: -9%; bottom: -30%; width: 36%; aspect-ratio: 1;
      border-radius: 50%; background: currentColor; box-shadow: 0 0 0 4vw color-mix(in srgb, currentColor 55%, transparent),
      0 0 0 8vw color-mix(in srgb, currentColor 30%, transparent); opacity: 0.14 }
    .for-hero .words { position: relative; max-width: 44rem; padding: clamp(1.75rem, 5vw, 4rem) }
    .for-hero .words > :is(h1, h2) { font-size: clamp(2.2rem, 5.5vw, 3.8rem); line-height: 1.05 }
    .for-hero > img { border-radius: 0 }
    .for-hero a { color: inherit }
    .for-hero .words > a { margin: 0.75rem 0 0; padding: 0.75rem 1.6rem; border-radius: var(--button-radius);
      background: var(--on-accent); color: var(--accent); font-size: 1rem; font-weight: 600; text-decoration: none }

    .for-text { gap: 1.5rem 3.5rem }
    .for-text:not(:has(img)) .words { max-width: 42rem; margin: auto; justify-items: center; text-align: center }
    .for-text li { text-align: start }
    .for-text > img { min-height: max(100%, 20rem) }

    .for-video iframe { display: block; width: 100%; aspect-ratio: 16 / 9; border: 0; border-radius: var(--radius); background: #000 }
    .for-video, .for-questions { width: 100%; max-width: 50rem; margin: auto }
    details { border-top: 1px solid var(--line) }
    details:last-child { border-bottom: 1px solid var(--line) }
    summary { display: flex; gap: 1rem; justify-content: space-between; padding: 1.1rem 0; font-size: 1.1rem; font-weight: 600; cursor: pointer }
    summary::after { content: '+' / ''; color: var(--link); font-size: 1.5rem; font-weight: 400; line-height: 1 }
    [open] > summary::after { rotate: 45deg }
    details > :not(summary) { margin: 0 0 1.1rem; color: var(--muted) }
  `,
  points: {
    home: {
      component: ({ settings }) => (
        <div className="sections">
          {settings.sections.map((part: Section, index: number) => (
            <section key={index} className={`for-${part.type}`}>
              {contentOf(part, index === 0 ? 'h1' : 'h2')}
            </section>
          ))}
        </div>
      ),
    },
  },
})
