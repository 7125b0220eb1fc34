'use client'
// click: text=English
// click: text=Add one

import i18n from 'i18next'
import { useState } from 'react'
import { initReactI18next, Trans, useTranslation } from 'react-i18next'

i18n.use(initReactI18next).init({
  lng: 'fr',
  fallbackLng: 'en',
  interpolation: { escapeValue: false },
  resources: {
    en: {
      translation: {
        welcome: 'Welcome, <strong>{{name}}</strong>',
        items_one: '{{count}} item',
        items_other: '{{count}} items',
        total: 'Total: {{sum, currency(EUR)}}',
        add: 'Add one',
      },
    },
    fr: {
      translation: {
        welcome: 'Bonjour, <strong>{{name}}</strong>',
        items_one: '{{count}} article',
        items_other: '{{count}} articles',
        total: 'Total : {{sum, currency(EUR)}}',
        add: 'Ajouter',
      },
    },
  },
})

export default function Page() {
  const { t } = useTranslation()
  const [count, setCount] = useState(1)
  return (
    <main style={{ padding: 32 }}>
      <h1>
        <Trans i18nKey="welcome" values={{ name: 'Ada' }} />
      </h1>
      <p>{t('items', { count })}</p>
      <p>{t('total', { sum: count * 12.5 })}</p>
      <button type="button" onClick={() => setCount(count + 1)}>
        {t('add')}
      </button>
      <button type="button" onClick={() => i18n.changeLanguage('en')}>
        English
      </button>
    </main>
  )
}
