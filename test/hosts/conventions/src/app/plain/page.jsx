import { pageAt, Tall } from '@/parts/views'
import styles from './page.module.css'

export { pageMetadata as metadata } from '@/parts/metadata'
export const viewport = { themeColor: '#123456' }

export default pageAt('/plain', () => (
  <Tall title="Plain">
    <p className={styles.note}>Styled</p>
  </Tall>
))
