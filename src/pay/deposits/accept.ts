// The merchant's decision to take what was sent as payment, although it was short, late or in another token.

import type { Database } from '../../db/database.ts'
import type { DepositQuote } from '../../db/deposits.ts'
import { combine } from '../../outbox/commit.ts'
import { type Actor, ALWAYS, recordAudit } from '../../projects/audit.ts'
import { unixNow } from '../../runtime/clock.ts'
import { ApiError } from '../../runtime/errors.ts'
import { findAsset } from '../asset.ts'
import { withSymbol } from '../payment/amounts.ts'
import type { Payment } from '../payment/payment.ts'
import { requireQuote } from '../payment/quotes.ts'
import { listRefunds, planNoRefundCheck } from '../payment/refunds.ts'
import { type PlannedPayment, planTransition } from '../payment/transitions.ts'
import { paidByTransfer, withTransfers } from './outcome.ts'
import { holdingsOf, quoteFor } from './standing.ts'

/** Whether money has come that has not paid the payment. A refund of it still stands in the way. */
export function canAccept(payment: Payment): boolean {
  if (payment.kind === 'pack') return false
  return payment.status !== 'succeeded' && payment.status !== 'processing' && holdingsOf(payment).length > 0
}

/** Plans the payment's success. One that was accepted before is returned unchanged. */
export async function planAcceptance(
  env: Env,
  db: Database,
  before: Payment,
  actor: Actor,
): Promise<PlannedPayment> {
  const { deposit, status } = before
  if (status === 'succeeded' && deposit?.acceptedAt) return { payment: before, change: {} }
  if (before.kind === 'pack') {
    const message = "A pack's payment cannot be accepted, since its order holds no supply. Refund it."
    throw new ApiError(400, 'invalid_state', message)
  }
  if (deposit === null || !canAccept(before)) {
    const hasOutcome = status === 'succeeded' || status === 'processing'
    const reason = hasOutcome ? `The payment's status is ${status}` : 'No transfer has reached the payment'
    throw new ApiError(400, 'invalid_state', `${reason}, so there is nothing to accept.`)
  }
  const [refund] = await listRefunds(env, db, before)
  if (refund !== undefined) {
    const message = `The payment has the refund ${refund.id}, whose status is ${refund.status}.`
    throw new ApiError(400, 'invalid_state', message)
  }
  const quotes = [...deposit.quotes, ...(await quoteWrongAssets(env, before))]
  const accepted = { ...paidByTransfer(), deposit: { ...deposit, quotes, acceptedAt: unixNow() } }
  const { payment, change } = await planTransition(env, db, before, withTransfers(env, before, accepted))
  const received = payment.deposit?.worth
  // People read the audit trail too, and would take `received`, which is in minor units, for dollars.
  const worth = received && withSymbol(env, { unit: payment.unit, value: received })
  const details = { exception: before.exception, received, worth }
  const entry = { projectId: before.projectId, actor, target: before.id, details }
  const audit = recordAudit(db, { ...entry, action: 'payment.accepted' }, ALWAYS)
  return { payment, change: combine(change, planNoRefundCheck(db, before), { statements: [audit] }) }
}

/** A token that the buyer was never quoted is valued at today's rate. */
function quoteWrongAssets(env: object, payment: Payment): Promise<DepositQuote[]> {
  const wrong = holdingsOf(payment).filter((holding) => !quoteFor(payment, holding))
  return Promise.all(
    wrong.map(async ({ chainId, address, token }) => {
      const asset = findAsset(env, { chainId, token })
      if (asset === undefined) {
        throw new ApiError(400, 'invalid_state', `The token ${token} on ${chainId} no longer takes payments.`)
      }
      // As for a refund, the chain's minimum does not apply: the money is there already.
      const { value, rate } = await requireQuote(env, { ...payment, kind: 'refund' }, asset)
      return { chainId, address, token, value: String(value), rate }
    }),
  )
}
