// Payment links: reusable URLs at which any buyer starts a payment.

import { and, desc, eq, ne } from 'drizzle-orm'
import type { Database } from '../../db/database.ts'
import { afterCursor } from '../../db/paging.ts'
import type { DataPolicy } from '../../db/pay.ts'
import { paymentLinks } from '../../db/payment-links.ts'
import type { Change } from '../../outbox/commit.ts'
import { type Actor, audited, recordAudit } from '../../projects/audit.ts'
import { unixNow } from '../../runtime/clock.ts'
import { randomId } from '../../runtime/crypto.ts'
import { ApiError, invalidInput } from '../../runtime/errors.ts'
import type { Merchant } from '../merchants/merchants.ts'
import { denominationOf, maxValue } from '../payment/amounts.ts'
import { parseUnit, planSale } from '../payment/sales.ts'
import type { PaymentLink } from './uses.ts'

export interface Price {
  unit: string
  value: bigint
}

export type Pricing = Pick<PaymentLink, 'unit' | 'value' | 'minValue' | 'maxValue'>

export interface NewLink {
  description: string
  /** Without it the buyer enters the price, from `minAmount` to `maxAmount`. */
  amount?: Price | null | undefined
  minAmount?: Price | null | undefined
  maxAmount?: Price | null | undefined
  maxUses?: number | null | undefined
  collectData?: DataPolicy | null | undefined
  checkout?: PaymentLink['checkout'] | undefined
}

export function linkUrl(origin: string, { id }: Pick<PaymentLink, 'id'>): string {
  return `${origin}/link/${id}`
}

/** Plans a link, and refuses one at which nobody could pay. */
export async function planLink(
  env: object,
  db: Database,
  merchant: Merchant,
  input: NewLink,
  actor: Actor,
): Promise<{ link: PaymentLink; change: Change }> {
  const link: PaymentLink = {
    ...pricingOf(env, input),
    id: randomId('plink'),
    projectId: merchant.projectId,
    merchantId: merchant.id,
    description: input.description,
    collectData: input.collectData ?? null,
    checkout: input.checkout ?? null,
    maxUses: input.maxUses ?? null,
    uses: 0,
    pendingUses: 0,
    active: true,
    createdAt: unixNow(),
  }
  await assertLinkPayable(env, db, merchant, link)
  const entry = recordAudit(db, {
    projectId: link.projectId,
    actor,
    action: 'payment_link.created',
    target: link.id,
    details: { merchantId: merchant.id },
  })
  return { link, change: { statements: [db.insert(paymentLinks).values(link), entry] } }
}

/** The sale is never committed. Planning it checks the merchant's payouts and the chains' minimums. */
export async function assertLinkPayable(
  env: object,
  db: Database,
  merchant: Merchant,
  link: PaymentLink,
): Promise<void> {
  const amount = { unit: link.unit, value: boundsOf(env, link).most }
  await planSale(env, db, merchant, { referenceId: link.id, amount })
}

/** The least and the most that a buyer can pay at the link, in minor units. */
export function boundsOf(env: object, link: PaymentLink): { least: bigint; most: bigint } {
  return {
    least: BigInt(link.value ?? link.minValue ?? 1),
    most: BigInt(link.value ?? link.maxValue ?? maxValue(denominationOf(env, link.unit))),
  }
}

export function pricingOf(
  env: object,
  { amount, minAmount, maxAmount }: Pick<NewLink, 'amount' | 'minAmount' | 'maxAmount'>,
  defaultUnit = 'iso4217/USD',
): Pricing {
  if (amount) {
    if (minAmount || maxAmount)
      throw invalidInput(minAmount ? 'minAmount' : 'maxAmount', 'is only for a link without a fixed price')
    const { unit } = parseUnit(env, amount.unit)
    return { unit, value: String(amount.value), minValue: null, maxValue: null }
  }
  const [minUnit, maxUnit] = Object.entries({ minAmount, maxAmount }).map(([field, bound]) => {
    if (!bound) return undefined
    const { unit } = parseUnit(env, bound.unit, `${field}.unit`)
    const most = maxValue(denominationOf(env, unit))
    if (bound.value > most) throw invalidInput(`${field}.value`, `expected 1 to ${most} minor units`)
    return unit
  })
  const unit = minUnit ?? maxUnit ?? defaultUnit
  if (maxUnit && maxUnit !== unit) throw invalidInput('maxAmount.unit', `expected ${unit}, as in minAmount`)
  // Each payment costs the operator gas, so a link takes no dust unless its merchant says so.
  const oneWhole = 10n ** BigInt(denominationOf(env, unit).decimals)
  const least = minAmount?.value ?? (maxAmount && maxAmount.value < oneWhole ? maxAmount.value : oneWhole)
  if (maxAmount && maxAmount.value < least) throw invalidInput('maxAmount.value', 'is less than the minimum')
  return { unit, value: null, minValue: String(least), maxValue: maxAmount ? String(maxAmount.value) : null }
}

/** With `projectId`, another project's link is not found. Without it, knowing the id is enough, as for a buyer. */
export async function getLink(db: Database, id: string, projectId?: string): Promise<PaymentLink> {
  const link = await db.select().from(paymentLinks).where(eq(paymentLinks.id, id)).get()
  if (link === undefined || (projectId ?? link.projectId) !== link.projectId)
    throw new ApiError(404, 'link_not_found', 'The payment link was not found.')
  return link
}

/** Newest first, starting after the link with id `after`. */
export function listLinks(
  db: Database,
  projectId: string,
  limit: number,
  after?: string,
): Promise<PaymentLink[]> {
  const own = eq(paymentLinks.projectId, projectId)
  const rest = afterCursor({
    cursor: after,
    id: paymentLinks.id,
    sortedBy: [paymentLinks.seq],
    direction: 'desc',
    among: own,
  })
  return db.select().from(paymentLinks).where(and(own, rest)).orderBy(desc(paymentLinks.seq)).limit(limit)
}

/** A link that is off starts no payment, and those that it has started can no longer be signed. */
export async function switchLink(
  db: Database,
  link: PaymentLink,
  active: boolean,
  actor: Actor,
): Promise<PaymentLink> {
  const differs = and(eq(paymentLinks.id, link.id), ne(paymentLinks.active, active))
  await audited(db, db.update(paymentLinks).set({ active }).where(differs), {
    projectId: link.projectId,
    actor,
    action: active ? 'payment_link.switched_on' : 'payment_link.switched_off',
    target: link.id,
  })
  return { ...link, active }
}
