export default function NoAside() {
  return null
}
