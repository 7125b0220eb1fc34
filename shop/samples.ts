import { startingProducts } from './range'
import type { Cart, Contact, Order, ProductDetails } from './schemas'

export const sampleProducts = startingProducts(13)
export const sampleProduct = sampleProducts[0] as ProductDetails

export const sampleCart: Cart = { items: [{ ...sampleProduct, quantity: 2 }], totalCents: sampleProduct.cents * 2 }

export const sampleContact: Contact = {
  name: 'Sample Customer',
  email: 'customer@example.com',
  phone: '+1 202 555 0100',
  address: '1 Sample Street',
}

export const sampleOrder: Order = { id: 'sample', placed: '2026-01-15T10:00:00.000Z', cart: sampleCart }
