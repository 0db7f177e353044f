// What a buyer who pays by plain transfer is told: which assets they can send, and where to send how much.

import { type Address, getAddress } from 'viem'
import { findUnavailable } from '../../chains/rpc/chain-unavailable.ts'
import type { Database } from '../../db/database.ts'
import type { Deposit, WatchedPlace } from '../../db/deposits.ts'
import { ApiError, invalidInput, unavailable } from '../../runtime/errors.ts'
import { type Asset, isSignable } from '../asset.ts'
import { asksForData } from '../checkout/collected-data.ts'
import { assertNoneDenied } from '../checkout/deny-list.ts'
import { readFunds } from '../checkout/funds.ts'
import { type OpenPayout, openPayouts } from '../checkout/offers.ts'
import { assertPayable } from '../checkout/options.ts'
import { findAddressObstacle } from '../links/addresses.ts'
import { type Payment, TRANSFER_GRACE } from '../payment/payment.ts'
import { commitTransition } from '../payment/payments.ts'
import { lockQuote, type Quote, quoteAssets } from '../payment/quotes.ts'
import { planTransition, type Transition } from '../payment/transitions.ts'
import { hasFactory } from './deployment.ts'
import { depositAddress, depositSalt } from './factory.ts'
import { withTransfers } from './outcome.ts'
import { chooseWatcher, watchPlaces, watchRefund } from './registration.ts'
import { quoteFor, remainderOf, samePlace } from './standing.ts'

/** How often a write that lost a race with another request is tried. */
const ATTEMPTS = 5

export interface TransferInstruction extends Quote {
  address: Address
  /** For a refund, the account that must send it. */
  from: Address | undefined
}

/**
 * The payouts that a transfer may pay, if their chains have the factory. A transfer cannot be held back until a form
 * is filled in, so a chain on which the merchant collects data takes none.
 */
export function transferPayouts(env: object, payment: Payment): OpenPayout[] {
  const payouts = openPayouts(env, payment)
  if (payment.kind === 'refund') return payouts.filter(({ asset }) => !isSignable(asset))
  return payment.deposit ? payouts.filter(({ asset }) => !asksForData(payment, asset.chain.id)) : []
}

/** What is left to send in each asset that can be sent now. It stores nothing, so a rate may still change. */
export async function listTransferOptions(env: object, payment: Payment): Promise<Quote[]> {
  if (payment.status !== 'requires_action') return []
  const offered = transferPayouts(env, payment)
  const payouts = payment.kind === 'refund' ? offered : await withFactory(env, offered)
  if (payouts.length === 0) return []
  const quotes = await quoteAssets(
    env,
    payment,
    payouts.map(({ asset }) => asset),
  )
  return quotes.flatMap((quote) => {
    if ('refusal' in quote) return []
    const { asset } = quote
    const locked = payment.deposit?.quotes.find(
      ({ chainId, token }) => chainId === asset.chain.id && token === asset.address,
    )
    const { value, rate } = locked ?? quote
    return [{ asset, rate, value: remainderOf(payment, BigInt(value)) }]
  })
}

/**
 * Says where to send what is left to pay in one asset. It answers only once a relayer watches the address, so that no
 * buyer holds an address that nobody looks at. Safe to repeat.
 */
export async function openTransfer(
  env: Env,
  db: Database,
  payment: Payment,
  assetId: string,
): Promise<TransferInstruction> {
  await assertPayable(env, db, payment)
  const payouts = transferPayouts(env, payment)
  const payout = payouts.find(({ asset }) => asset.id === assetId)
  if (payout === undefined) throw notOffered(payouts)
  const { asset, payee } = payout
  await assertNoneDenied(db, [payee])
  const funds = await readFunds(env, asset, [], payee)
  if (funds.tokenFault) throw unavailable(funds.tokenFault)
  const dueAt = payment.expiresAt + TRANSFER_GRACE

  if (payment.kind === 'refund') {
    const awaited = await change(env, db, payment, (current) =>
      current.dueAt === dueAt ? undefined : { status: current.status, dueAt },
    )
    await watchRefund(env, awaited, payout)
    return {
      asset,
      value: BigInt(payment.value),
      rate: '1',
      address: payee,
      from: payment.onlyPayer ?? undefined,
    }
  }

  if (!(await hasFactory(env, asset.chain))) {
    const fix = 'The operator must run "gangway factory".'
    throw new ApiError(409, 'invalid_state', `${asset.chain.name} takes no transfers yet. ${fix}`)
  }
  const quote = await lockQuote(env, db, payment, asset)
  const address = depositAddress(payee, depositSalt(payment.id))
  const asked = { chainId: asset.chain.id, address, payee, relayer: chooseWatcher(env, funds), awaited: true }
  // Buyers pick the wrong network at exchanges, so the merchant's other chains are watched too, though less often.
  const others = await withFactory(
    env,
    payouts.filter((other) => other.payee === payee),
  )
  const places = [
    asked,
    ...others.map(({ asset }) => ({ ...asked, chainId: asset.chain.id, awaited: false })),
  ]
  const opened = await change(env, db, payment, (current) => {
    if (current.deposit === null || quoteFor(current, { ...asked, token: asset.address })) return undefined
    const deposit = withQuote(current.deposit, places, asked, quote)
    // The token may have come before it was asked for, and counts from now on.
    return withTransfers(env, current, { status: current.status, dueAt, deposit })
  }).catch(async (error) => {
    throw (await findAddressObstacle(db, payment)) ?? error
  })
  await assertPayable(env, db, opened)
  await watchPlaces(env, opened, asked)
  return { ...quote, value: remainderOf(opened, quote.value), address, from: undefined }
}

/** https://eips.ethereum.org/EIPS/eip-681 */
export function transferUri({ asset, address, value }: TransferInstruction): string {
  const token = `${getAddress(asset.address)}@${asset.chain.evmId}`
  return `ethereum:${token}/transfer?address=${getAddress(address)}&uint256=${value}`
}

/** Adds the places that are new, and the quote for the one that was asked for. */
export function withQuote(
  deposit: Deposit,
  wanted: WatchedPlace[],
  asked: WatchedPlace,
  quote: Quote,
): Deposit {
  const places = [...deposit.places, ...wanted]
    .filter((place, index, all) => all.findIndex((other) => samePlace(other, place)) === index)
    .map((place) => (samePlace(place, asked) ? { ...place, awaited: true } : place))
  const { chainId, address } = asked
  const added = { chainId, address, token: quote.asset.address, value: String(quote.value), rate: quote.rate }
  return { ...deposit, places, quotes: [...deposit.quotes, added] }
}

/** Commits the fields that `fieldsOf` gives, until it gives none because the payment has them. */
async function change(
  env: Env,
  db: Database,
  payment: Payment,
  fieldsOf: (current: Payment) => Transition['fields'] | undefined,
): Promise<Payment> {
  let current = payment
  for (let attempt = 0; attempt <= ATTEMPTS; attempt++) {
    const fields = fieldsOf(current)
    if (fields === undefined) return current
    await assertPayable(env, db, current)
    current = await commitTransition(env, db, current, await planTransition(env, db, current, fields))
  }
  throw unavailable('The payment is being changed by other requests. Try again.')
}

/** A chain that cannot be checked is left out, so that its outage does not hide the others. */
async function withFactory(env: object, payouts: OpenPayout[]): Promise<OpenPayout[]> {
  const chains = [...new Set(payouts.map(({ asset }) => asset.chain))]
  const found = await Promise.all(
    chains.map((chain) =>
      hasFactory(env, chain).catch((error) => {
        if (findUnavailable(error) === undefined) throw error
      }),
    ),
  )
  return payouts.filter(({ asset }) => found[chains.indexOf(asset.chain)])
}

function notOffered(payouts: { asset: Asset }[]): ApiError {
  if (payouts.length === 0) {
    return new ApiError(
      409,
      'invalid_state',
      'This payment cannot be paid by transfer. Pay it with a wallet.',
    )
  }
  return invalidInput('asset', `expected one of ${payouts.map(({ asset }) => asset.id).join(', ')}`)
}
