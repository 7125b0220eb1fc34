export const dynamic = 'force-static'

export default function Frozen() {
  return <h1>Prerendered, and no point</h1>
}
