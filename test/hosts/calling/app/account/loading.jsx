/** With this, Next sends its status before the page has run. */
export default function Loading() {
  return <p>Loading</p>
}
