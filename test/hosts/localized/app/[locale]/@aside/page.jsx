export default function Aside() {
  return <aside>Beside home</aside>
}
