'use client'
// click: .swiper-button-next
// click: .swiper-pagination-bullet >> nth=2

import { A11y, Navigation, Pagination } from 'swiper/modules'
import { Swiper, SwiperSlide } from 'swiper/react'
import 'swiper/css'
import 'swiper/css/navigation'
import 'swiper/css/pagination'

const COLORS = ['teal', 'tomato', 'gold', 'plum', 'skyblue']

export default function Page() {
  return (
    <Swiper
      modules={[Navigation, Pagination, A11y]}
      spaceBetween={24}
      slidesPerView={2}
      navigation
      pagination={{ clickable: true }}
      style={{ width: 640, height: 240, marginTop: 32 }}
    >
      {COLORS.map((color) => (
        <SwiperSlide key={color} style={{ background: color }}>
          {color}
        </SwiperSlide>
      ))}
    </Swiper>
  )
}
