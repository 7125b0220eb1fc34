export default function Album({ children, modal }) {
  return (
    <>
      {children}
      {modal}
    </>
  )
}
