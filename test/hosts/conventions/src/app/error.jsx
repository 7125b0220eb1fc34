'use client'

export default () => <h1>An error here</h1>
