import { index, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import type { Address } from 'viem'

/**
 * What is left of the deposit address of a pruned payment, or of a link's unpaid one. Money can be sent there at any
 * time, so a row is never deleted. The salt follows from the payment's id.
 */
export const prunedDeposits = sqliteTable(
  'pruned_deposits',
  {
    /** In lower case, as is `payee`. */
    address: text('address').$type<Address>().notNull(),
    projectId: text('project_id').notNull(),
    paymentId: text('payment_id').notNull(),
    payee: text('payee').$type<Address>().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.address, table.projectId] }),
    index('pruned_deposits_by_payment').on(table.paymentId),
  ],
)
