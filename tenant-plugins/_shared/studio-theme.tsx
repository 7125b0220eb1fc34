import { definePlugin, Host } from 'standin/plugin'

export default definePlugin({
  name: 'studio-theme',
  description: 'Your name, logo, colours and fonts, on every page',
  settings: {
    name: {
      type: 'string',
      title: 'Shop name',
      description: "Left empty, it is your account's name.",
      maxLength: 80,
      default: '',
    },
    logo: { type: 'string', format: 'image', title: 'Logo', default: '' },
    logoHeight: { type: 'integer', title: 'Logo height', minimum: 24, maximum: 96, multipleOf: 4, default: 40 },
    showName: { type: 'boolean', title: 'Show the name beside the logo', default: true },
    favicon: {
      type: 'string',
      format: 'image',
      title: 'Browser icon',
      description: "A small square for the browser's tab. Without one, the logo is used.",
      default: '',
    },
    colours: {
      type: 'object',
      title: 'Colours',
      properties: {
        accent: { type: 'string', format: 'color', title: 'Accent', default: '#2f5d50' },
        background: { type: 'string', format: 'color', title: 'Background', default: '#fbf9f5' },
        text: { type: 'string', format: 'color', title: 'Text', default: '#26231f' },
      },
    },
    fonts: {
      type: 'object',
      title: 'Fonts',
      properties: {
        headings: { type: 'string', format: 'font', title: 'Headings', default: '' },
        body: { type: 'string', format: 'font', title: 'Body', default: '' },
      },
    },
    radius: { type: 'integer', title: 'Rounded corners', minimum: 0, maximum: 24, multipleOf: 2, default: 12 },
  },
  points: {
    'site.theme': {
      component: ({ tenant, settings: { name, colours, fonts, ...others } }) => (
        <Host.Theme
          {...others}
          name={name.trim() || tenant.name}
          accent={colours.accent || undefined}
          background={colours.background || undefined}
          text={colours.text || undefined}
          headingFont={fonts.headings}
          bodyFont={fonts.body}
        />
      ),
    },
  },
})
