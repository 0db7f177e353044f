import { index, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { type DataPolicy, payments } from './pay.ts'
import { projects } from './projects.ts'

/** A reusable URL at which any buyer starts a payment to one merchant. */
export const paymentLinks = sqliteTable(
  'payment_links',
  {
    seq: integer('seq').primaryKey(),
    id: text('id').notNull().unique(),
    projectId: text('project_id')
      .notNull()
      .references(() => projects.id),
    /** Not a foreign key: a link outlives its merchant, and then takes no payments. */
    merchantId: text('merchant_id').notNull(),
    description: text('description').notNull(),
    unit: text('unit').notNull(),
    /** The fixed price. Null if the buyer enters one, from `minValue` to `maxValue`. */
    value: text('value'),
    minValue: text('min_value'),
    maxValue: text('max_value'),
    /** Null means the merchant's own policy. */
    collectData: text('collect_data', { mode: 'json' }).$type<DataPolicy>(),
    checkout: text('checkout', { mode: 'json' }).$type<{ successUrl?: string; errorUrl?: string }>(),
    maxUses: integer('max_uses'),
    /** Its succeeded and its processing payments. They are counted here because old payments may be removed. */
    uses: integer('uses').notNull(),
    pendingUses: integer('pending_uses').notNull(),
    active: integer('active', { mode: 'boolean' }).notNull(),
    createdAt: integer('created_at').notNull(),
  },
  (table) => [index('payment_links_by_project').on(table.projectId)],
)

/** A payment that a stranger has started at a link, for as long as nobody has paid it. */
export const linkCheckouts = sqliteTable(
  'link_checkouts',
  {
    paymentId: text('payment_id')
      .primaryKey()
      .references(() => payments.id, { onDelete: 'cascade' }),
    projectId: text('project_id').notNull(),
    /** A keyed hash of the network address that it was started from. */
    visitor: text('visitor').notNull(),
    /** When it is deleted, together with its payment. */
    dropAt: integer('drop_at').notNull(),
    /** Its deposit address was handed out. Money may be on its way, so it is never dropped to make room. */
    hasAddress: integer('has_address', { mode: 'boolean' }).notNull().default(false),
  },
  (table) => [
    index('link_checkouts_by_visitor').on(table.projectId, table.hasAddress, table.visitor, table.dropAt),
    index('link_checkouts_by_drop').on(table.dropAt),
  ],
)

/** Which network signed a link's payment. The payment itself says how that ended. */
export const linkSignatures = sqliteTable(
  'link_signatures',
  {
    paymentId: text('payment_id')
      .primaryKey()
      .references(() => payments.id, { onDelete: 'cascade' }),
    linkId: text('link_id').notNull(),
    visitor: text('visitor').notNull(),
    dropAt: integer('drop_at').notNull(),
  },
  (table) => [
    index('link_signatures_by_visitor').on(table.linkId, table.visitor),
    index('link_signatures_by_drop').on(table.dropAt),
  ],
)

/** A link's payment that was signed and failed, in the order of their failing. Only a project's latest are kept. */
export const linkFailures = sqliteTable(
  'link_failures',
  {
    seq: integer('seq').primaryKey(),
    paymentId: text('payment_id')
      .notNull()
      .unique()
      .references(() => payments.id, { onDelete: 'cascade' }),
    projectId: text('project_id').notNull(),
  },
  (table) => [index('link_failures_by_project').on(table.projectId)],
)
