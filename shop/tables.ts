import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import type { Cart } from './schemas'

/** All tenants sell the same products. Customers and orders belong to one tenant. */
export const products = sqliteTable('products', {
  id: integer().primaryKey(),
  name: text().notNull(),
  description: text().notNull(),
  cents: integer().notNull(),
  tags: text({ mode: 'json' }).$type<string[]>().notNull(),
  stock: integer().notNull(),
})

export const customers = sqliteTable('customers', {
  id: text().primaryKey(),
  tenant: text().notNull(),
  email: text().notNull(),
  name: text().notNull(),
  password: text().notNull(),
})

export const orders = sqliteTable('orders', {
  id: text().primaryKey(),
  tenant: text().notNull(),
  customer: text(),
  name: text().notNull(),
  email: text().notNull(),
  phone: text().notNull(),
  address: text().notNull(),
  cart: text({ mode: 'json' }).$type<Cart>().notNull(),
  placed: text().notNull(),
})

export const keys = sqliteTable('keys', { name: text().primaryKey(), value: text().notNull() })

export const CREATE_TABLES = `
  CREATE TABLE IF NOT EXISTS products (
    id INTEGER PRIMARY KEY, name TEXT NOT NULL, description TEXT NOT NULL, cents INTEGER NOT NULL,
    tags TEXT NOT NULL, stock INTEGER NOT NULL);
  CREATE TABLE IF NOT EXISTS customers (
    id TEXT PRIMARY KEY, tenant TEXT NOT NULL, email TEXT NOT NULL, name TEXT NOT NULL, password TEXT NOT NULL,
    UNIQUE (tenant, email));
  CREATE TABLE IF NOT EXISTS orders (
    id TEXT PRIMARY KEY, tenant TEXT NOT NULL, customer TEXT, name TEXT NOT NULL, email TEXT NOT NULL,
    phone TEXT NOT NULL, address TEXT NOT NULL, cart TEXT NOT NULL, placed TEXT NOT NULL);
  CREATE INDEX IF NOT EXISTS orders_by_customer ON orders (tenant, customer);
  CREATE TABLE IF NOT EXISTS keys (name TEXT PRIMARY KEY, value TEXT NOT NULL);`
