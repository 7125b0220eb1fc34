import { createRoot } from 'react-dom/client'
import { Router } from 'wouter'
import { BASE_PATH } from './data/api.js'
import { App } from './shell/app.js'
import { Toasts } from './ui/toast.js'

createRoot(document.getElementById('root') as HTMLElement).render(
  <Router base={BASE_PATH}>
    <App />
    <Toasts />
  </Router>,
)
