import Link from 'next/link'

export default () => <Link href="/album/pic/1">A picture</Link>
