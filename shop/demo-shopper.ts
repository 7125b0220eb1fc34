/** Every tenant of the demo has this customer, made at the first sign-in. */
export const DEMO_SHOPPER = { name: 'Demo Shopper', email: 'shopper@example.com', password: 'standin-demo' }
