export const stars = (rating: number): string => '★'.repeat(rating).padEnd(5, '☆')
