// A refund in a token that takes no signature, such as USDT. The merchant sends it straight to the buyer, and a
// confirmed receipt of that transfer makes the refund succeed.

import { encodePacked, type Hex, keccak256 } from 'viem'
import * as z from 'zod'
import { Evidence } from '../../chains/evm/evidence/evidence.ts'
import { type ConfirmedTransfer, transfersIn } from '../../chains/evm/watch/transfers.ts'
import type { Database } from '../../db/database.ts'
import { type Change, combine, commit, isConstraintViolation } from '../../outbox/commit.ts'
import { MINUTE, unixNow } from '../../runtime/clock.ts'
import { ApiError, invalidInput, unavailable } from '../../runtime/errors.ts'
import { withSymbol } from '../payment/amounts.ts'
import type { Payment } from '../payment/payment.ts'
import { findByAuthorization, findPayment } from '../payment/payments.ts'
import { paidFields } from '../payment/quotes.ts'
import { receiptsOf, tokenKey } from '../payment/received.ts'
import { planReservationCheck } from '../payment/refunds.ts'
import { planTransition } from '../payment/transitions.ts'
import { transferPayouts } from './instructions.ts'
import { watchRefund } from './registration.ts'

/** A chain's clock may be this far behind the server's. */
const CLOCK_MARGIN = MINUTE

/** A transaction's hash, as a merchant pastes it. */
export const TransactionHash = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^0x[0-9a-f]{64}$/, 'must be 0x and then 64 letters and digits')

/** Whether the transfer is the refund's amount, to its address, and no older than the refund. */
export function paysRefund(
  refund: Pick<ConfirmedTransfer, 'token' | 'to'> & Pick<Payment, 'value' | 'createdAt'>,
  { token, to, value, block }: ConfirmedTransfer,
): boolean {
  const isSame = token === refund.token && to === refund.to && String(value) === refund.value
  return isSame && block.timestamp >= refund.createdAt - CLOCK_MARGIN
}

/**
 * Makes the refund succeed by the first of the transfers that has paid no other, and returns that one. A refund that
 * has ended unpaid is taken up again, if what it gives back has not been reserved by another since.
 */
export async function recordRefundTransfer(
  env: Env,
  db: Database,
  refund: Payment,
  transfers: ConfirmedTransfer[],
): Promise<ConfirmedTransfer | undefined> {
  const [payout] = transferPayouts(env, refund)
  if (payout === undefined) return undefined
  const { asset, payee } = payout
  for (const transfer of transfers) {
    // The index that lets an authorization pay only once does the same for a transfer's log.
    const nonce = keccak256(
      encodePacked(['bytes32', 'uint256'], [transfer.txHash, BigInt(transfer.position)]),
    )
    const owner = await findByAuthorization(db, asset.chain.id, { from: transfer.from, nonce })
    if (owner?.id === refund.id && refund.status === 'succeeded') return transfer
    if ((owner && owner.id !== refund.id) || refund.status === 'succeeded') continue
    const { change } = await planTransition(env, db, refund, {
      status: 'succeeded',
      processingAt: unixNow(),
      ...paidFields({ asset, value: transfer.value, rate: '1' }),
      payer: transfer.from,
      payee,
      nonce,
      txHash: transfer.txHash,
      failureReason: null,
      exception: null,
    })
    await commit(env, db, combine(change, await planRevival(db, refund)))
    return transfer
  }
  return undefined
}

/** The merchant names the transaction: for a refund that was sent from another account, or on nodes without logs. */
export async function reportRefundTransfer(
  env: Env,
  db: Database,
  refund: Payment,
  txHash: Hex,
): Promise<void> {
  const [payout] = refund.kind === 'refund' ? transferPayouts(env, refund) : []
  if (payout === undefined) {
    throw new ApiError(
      400,
      'invalid_state',
      'Only a refund that has an address and takes no signature is paid so.',
    )
  }
  const { asset, payee } = payout
  const [found] = await new Evidence(env, asset.chain).receipts([[txHash]])
  if (found?.status !== 'confirmed') {
    const state =
      found?.status === 'pending' ? 'is not confirmed yet' : `is unknown to the nodes of ${asset.chain.name}`
    throw unavailable(`The transaction ${state}. Try again shortly.`)
  }
  const wanted = { ...refund, token: asset.address, to: payee }
  const transfers = transfersIn(found.receipt, found.block).filter((transfer) => paysRefund(wanted, transfer))
  if (transfers.length === 0) {
    const expected = `${withSymbol(env, refund)} to ${payee}`
    throw invalidInput('txHash', `must send exactly ${expected}, and be newer than the refund`)
  }
  const used = await recordRefundTransfer(env, db, refund, transfers).catch((error) => {
    if (!isConstraintViolation(error)) throw error
    throw new ApiError(
      409,
      'invalid_state',
      'The refund has just changed, or other refunds have reserved its amount.',
    )
  })
  if (used === undefined) {
    const reason =
      refund.status === 'succeeded' ? 'Another transfer has paid the refund' : 'It has paid another refund'
    throw new ApiError(409, 'invalid_state', `${reason}.`)
  }
  // The watcher finds it recorded, and gives its block the second look.
  await watchRefund(env, refund, payout, txHash)
}

async function planRevival(db: Database, refund: Payment): Promise<Change | undefined> {
  const paid = refund.status === 'requires_action' ? undefined : await findPayment(db, refund.refundOf ?? '')
  if (paid === undefined) return undefined
  const key = refund.refundShare?.asset ?? tokenKey(paid)
  const receipt = receiptsOf(paid).find((each) => tokenKey(each) === key)
  // With nothing received any more, there is nothing to give back twice. The books should still show what was sent.
  return receipt && planReservationCheck(db, paid, receipt, refund)
}
