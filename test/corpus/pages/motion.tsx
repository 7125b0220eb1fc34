'use client'
// click: text=Hide the offer
// click: text=Show the offer

import { AnimatePresence, motion } from 'motion/react'
import { useState } from 'react'

const list = { hidden: { opacity: 0 }, shown: { opacity: 1, transition: { staggerChildren: 0.05 } } }
const item = { hidden: { opacity: 0, x: -20 }, shown: { opacity: 1, x: 0 } }

export default function Page() {
  const [isShown, setShown] = useState(true)
  return (
    <main style={{ padding: 32 }}>
      <motion.h1 initial={{ opacity: 0, y: 24 }} animate={{ opacity: 1, y: 0 }}>
        Spring sale
      </motion.h1>
      <motion.ul variants={list} initial="hidden" animate="shown">
        {['Mugs', 'Plates', 'Bowls'].map((name) => (
          <motion.li key={name} variants={item}>
            {name}
          </motion.li>
        ))}
      </motion.ul>
      <button type="button" onClick={() => setShown(!isShown)}>
        {isShown ? 'Hide the offer' : 'Show the offer'}
      </button>
      <AnimatePresence initial={false}>
        {isShown && (
          <motion.div
            initial={{ opacity: 0, scale: 0 }}
            animate={{ opacity: 1, scale: 1 }}
            exit={{ opacity: 0, scale: 0 }}
            style={{ width: 120, height: 120, marginTop: 16, borderRadius: 12, background: 'teal' }}
          />
        )}
      </AnimatePresence>
      <motion.p layout>Ends on Sunday</motion.p>
    </main>
  )
}
