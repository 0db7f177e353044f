// The last step of a checkout: check the buyer's signature and funds, and claim the payment for them.

import { type Hex, isHash } from 'viem'
import type { Database } from '../../db/database.ts'
import { type Change, combine, isConstraintViolation } from '../../outbox/commit.ts'
import { readGasBudgets } from '../../relayers/budget.ts'
import { ApiError, invalidInput, unavailable } from '../../runtime/errors.ts'
import { planSignature } from '../links/signatures.ts'
import { findLinkObstacle } from '../links/uses.ts'
import { planClaim } from '../payment/claim.ts'
import { loadPaymentKind } from '../payment/kinds.ts'
import type { Payment } from '../payment/payment.ts'
import { commitTransition, findByAuthorization } from '../payment/payments.ts'
import type { PlannedPayment } from '../payment/transitions.ts'
import { reportTransaction } from '../settlement/submission.ts'
import { wasSpentLately } from '../settlement/token-logs.ts'
import { accountsWithData, asksForData, planAnswers } from './collected-data.ts'
import { parseAnswers } from './data-fields.ts'
import { assertNoneDenied } from './deny-list.ts'
import { chooseRelayer, readFunds } from './funds.ts'
import { callPayout, type Offer, readOptionId } from './offers.ts'
import { notPayable, openOption } from './options.ts'
import { checkMessageSignature } from './signature.ts'

export interface Confirmation {
  optionId: string
  /** One for each of the option's messages, in their order. For transactions, their hashes. */
  signatures: string[]
  /** From a wallet that shows its own form. */
  answers?: Map<string, unknown> | undefined
  /** For a link's payment, the network that the request came from. */
  visitor?: string | undefined
}

/** Accepts the buyer's signature. Wallets repeat a confirm to poll, so a repeat only returns the payment. */
export async function confirmPayment(
  env: Env,
  db: Database,
  payment: Payment,
  confirmation: Confirmation,
): Promise<Payment> {
  const named = readOptionId(payment, confirmation.optionId)
  if (callPayout(env, payment)) return confirmCall(env, payment, named, confirmation.signatures)
  if (isClaimedFor(payment, named)) return payment
  const { offer, asset, terms, messages } = await openOption(env, db, payment, confirmation.optionId)
  if (confirmation.signatures.length !== messages.length) {
    throw invalidInput('results', `expected ${messages.length}, one for each of the option's actions`)
  }
  const { chain } = asset
  const { authorization } = terms
  await assertNoneDenied(db, [offer.payer, authorization.to, ...terms.onward.map(({ to }) => to)])
  const answers = await requireData(env, db, payment, offer, confirmation.answers)

  const [checks, funds, [budget]] = await Promise.all([
    Promise.all(
      messages.map((message, index) =>
        checkMessageSignature(env, asset, offer.payer, message, confirmation.signatures[index] ?? ''),
      ),
    ),
    readFunds(env, asset, [offer.payer], authorization.to),
    readGasBudgets(env, db, payment.projectId, [chain]),
  ])
  const [signature, ...furtherSignatures] = checks.map((check) => {
    if ('fault' in check) throw new ApiError(422, 'invalid_params', check.fault, { field: 'results' })
    return check.signature
  }) as [Hex, ...Hex[]]
  // A claim blocks other buyers until the payment expires, so an account that cannot pay must not get one.
  // The balance may also be low because this very authorization has just been spent, which is fine.
  const balance = funds.balances.get(offer.payer) ?? 0n
  const short = balance < offer.value
  if (short && !(await wasSpentLately(env, asset, authorization))) {
    throw new ApiError(409, 'invalid_state', 'The account no longer has the funds. Ask for options again.')
  }
  const choice = chooseRelayer(chain, funds, budget, payment.id)
  if ('fault' in choice) throw unavailable(choice.fault)

  const claim = await planClaim(env, db, payment, { asset, terms, signature, furtherSignatures, ...choice })
  // An authorization that is spent already has paid, so a link has no reason to doubt its signer.
  const signed = short
    ? undefined
    : await planSignature(db, claim.payment, {
        visitor: confirmation.visitor,
        affords: balance / offer.value,
      })
  const change = combine(answers, signed, claim.change)
  const current = await commitClaim(env, db, payment, { ...claim, change })
  if (!isClaimedFor(current, offer)) throw notPayable(current)
  return current
}

/** Commits a claim, or throws the reason why it could not be. If another change won, returns the payment as it is. */
export async function commitClaim(
  env: Env,
  db: Database,
  payment: Payment,
  claim: PlannedPayment,
): Promise<Payment> {
  const { chainId, payer: from, nonce } = claim.payment
  const current = await commitTransition(env, db, payment, claim).catch(async (error) => {
    if (chainId && from && nonce && (await findByAuthorization(db, chainId, { from, nonce }))) {
      throw new ApiError(409, 'invalid_state', 'The authorization has paid for something else.')
    }
    const reason =
      (await findLinkObstacle(db, payment)) ??
      (await (await loadPaymentKind(payment.kind)).explainRefusal?.(db, claim.payment))
    // The cause of the conflict, such as another order's reservation, may be gone by now. Wallets retry on a
    // 5xx.
    throw (
      reason ??
      (isConstraintViolation(error) ? unavailable('Nothing was charged. Confirm again.', error) : error)
    )
  })
  // The claim lost to a change that left the payment open, such as a transfer of too little.
  if (current.status === 'requires_action') throw unavailable('Nothing was charged. Confirm again.')
  return current
}

/** A wallet that has sent the call itself answers with its hash. That is only a lead: the chain decides. */
async function confirmCall(env: Env, payment: Payment, offer: Offer, results: string[]): Promise<Payment> {
  if (!isClaimedFor(payment, offer)) {
    if (payment.status !== 'requires_action') throw notPayable(payment)
    throw new ApiError(409, 'invalid_state', "Ask for the option's transactions, and send them first.")
  }
  const txHash = results.at(-1)?.toLowerCase() ?? ''
  if (isHash(txHash)) await reportTransaction(env, payment, txHash)
  return payment
}

function isClaimedFor(payment: Payment, offer: Offer): boolean {
  const token = payment.tokenSymbol === null ? undefined : payment.token
  return payment.chainId === offer.chainId && payment.payer === offer.payer && token === offer.token
}

/** Throws unless the buyer has given the data that the merchant asks for. Plans storing any new answers. */
async function requireData(
  env: object,
  db: Database,
  payment: Payment,
  offer: Offer,
  given: Map<string, unknown> | undefined,
): Promise<Change | undefined> {
  if (payment.collectData === null || !asksForData(payment, offer.chainId)) return undefined
  const account = `${offer.chainId}:${offer.payer}`
  if (given?.size) return planAnswers(env, db, payment, [account], parseAnswers(payment.collectData, given))
  if ((await accountsWithData(db, payment)).has(account)) return undefined
  const message =
    "collectedData: is required. Send it, or have the buyer fill in the form at the option's URL."
  throw new ApiError(400, 'invalid_params', message, { field: 'collectedData' })
}
