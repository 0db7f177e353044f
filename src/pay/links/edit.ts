// Changes a link in place, so that its printed QR code survives a new price or a typo. A payment has its own copy of
// the terms, so those that were started before keep theirs.

import { eq, sql } from 'drizzle-orm'
import type { Database } from '../../db/database.ts'
import { paymentLinks } from '../../db/payment-links.ts'
import { type Actor, audited } from '../../projects/audit.ts'
import { invalidInput } from '../../runtime/errors.ts'
import { getMerchant } from '../merchants/merchants.ts'
import { withSymbol } from '../payment/amounts.ts'
import { assertLinkPayable, getLink, type NewLink, type Price, type Pricing, pricingOf } from './links.ts'
import type { PaymentLink } from './uses.ts'

/** What is left out stays as it is, and null removes it. */
export type LinkEdit = Omit<NewLink, 'description' | 'collectData'> & { description?: string | undefined }

export async function editLink(
  env: object,
  db: Database,
  link: PaymentLink,
  edit: LinkEdit,
  actor: Actor,
): Promise<PaymentLink> {
  const { description, maxUses, checkout } = edit
  if (link.maxUses === null && maxUses) {
    const reason = 'cannot be added later, since open payments may take transfers. Make a new link'
    throw invalidInput('maxUses', reason)
  }
  const differs = ([name, value]: [string, unknown]): boolean =>
    value !== undefined && JSON.stringify(value) !== JSON.stringify(link[name as keyof PaymentLink])
  const pricing = pricingAfter(env, link, edit)
  // A price is written whole, so that two edits at once cannot leave half of each.
  const repriced = pricing && Object.entries(pricing).some(differs) ? pricing : undefined
  const others = Object.fromEntries(Object.entries({ description, maxUses, checkout }).filter(differs))
  if (repriced === undefined && Object.keys(others).length === 0) return link
  if (repriced) {
    const merchant = await getMerchant(db, link.projectId, link.merchantId)
    await assertLinkPayable(env, db, merchant, { ...link, ...repriced })
  }
  // Nor does a limit come back if another edit has just removed it.
  const limit = 'maxUses' in others ? { maxUses: sql`iif(max_uses is null, null, ${maxUses})` } : {}
  const update = db
    .update(paymentLinks)
    .set({ ...others, ...repriced, ...limit })
    .where(eq(paymentLinks.id, link.id))
  await audited(db, update, {
    projectId: link.projectId,
    actor,
    action: 'payment_link.changed',
    target: link.id,
    details: { ...others, ...(repriced && inWords(env, repriced)) },
  })
  return getLink(db, link.id)
}

function pricingAfter(env: object, link: PaymentLink, edit: LinkEdit): Pricing | undefined {
  const { amount, minAmount, maxAmount } = edit
  if ([amount, minAmount, maxAmount].every((given) => given === undefined)) return undefined
  if (amount) return pricingOf(env, edit)
  const kept = (given: Price | null | undefined, value: string | null): Price | null =>
    given === undefined && value !== null ? { unit: link.unit, value: BigInt(value) } : (given ?? null)
  const merged = {
    amount: kept(amount, link.value),
    minAmount: kept(minAmount, link.minValue),
    maxAmount: kept(maxAmount, link.maxValue),
  }
  return pricingOf(env, merged, link.unit)
}

/** People read the audit trail, and would take 1250 for dollars. */
function inWords(env: object, { unit, value, minValue, maxValue }: Pricing): object {
  const shown = (minor: string | null): string | null => minor && withSymbol(env, { unit, value: minor })
  return value === null
    ? { minAmount: shown(minValue), maxAmount: shown(maxValue) }
    : { amount: shown(value) }
}
