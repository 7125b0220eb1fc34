export const layoutMetadata = { title: { template: '%s, in the section', default: 'The section' } }

export const pageMetadata = {
  title: 'A page',
  description: "The host's description",
  robots: { index: false, 'max-snippet': 20 },
  alternates: { canonical: '/canonical', languages: { de: '/de', fr: '/fr' } },
  openGraph: { title: 'Shared', url: '/shared', siteName: 'The host' },
}
