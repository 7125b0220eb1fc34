'use client'

export default () => (
  <html lang="en">
    <body>An error everywhere</body>
  </html>
)
