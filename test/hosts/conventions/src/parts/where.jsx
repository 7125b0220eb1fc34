'use client'

import { useParams, usePathname, useSelectedLayoutSegment, useSelectedLayoutSegments } from 'next/navigation'

/** Prints what Next's navigation hooks say at this place. */
export function Where() {
  const seen = [usePathname(), useSelectedLayoutSegment(), useSelectedLayoutSegments(), useParams()]
  return <output>{JSON.stringify(seen)}</output>
}
