// The buyer's private page, on which they see and cancel a subscription. It is a plain form, and needs no script.
import type { JSX } from 'hono/jsx/jsx-runtime'
import { getAddress } from 'viem'
import { findChain } from '../chains/registry/registry.ts'
import { tokenDenomination } from '../pay/asset.ts'
import { gatewayUrl } from '../pay/checkout/links.ts'
import type { Payment } from '../pay/payment/payment.ts'
import { SUBSCRIPTIONS } from '../pay/subscriptions/addresses.ts'
import { idOf, spenderOf } from '../pay/subscriptions/contract.ts'
import {
  type AgreedSubscription,
  isAgreed,
  isOver,
  nextChargeAt,
  paidUntil,
  type Subscription,
  termsOf,
} from '../pay/subscriptions/subscription.ts'
import { DAY } from '../runtime/clock.ts'
import { Avatar } from './avatar.tsx'
import { renderPage } from './layout.tsx'
import { describePeriod, describePrice } from './subscription-terms.tsx'

interface Props {
  env: object
  subscription: Subscription
}

const BADGES: Record<Subscription['status'], [label: string, tone: string]> = {
  pending: ['Not started', ''],
  active: ['Active', 'good'],
  past_due: ['Payment due', 'warn'],
  cancelled: ['Cancelled', ''],
  ended: ['Ended', ''],
}

const PAYMENT_WORDS: Partial<Record<Payment['status'], string>> = {
  processing: 'Being confirmed',
  succeeded: 'Paid',
  failed: 'Not taken',
}

const STYLES = `
summary { padding: .625rem 0; color: var(--accent); font-weight: 600; cursor: pointer }
details > :not(summary) { margin-top: .5rem }
.charges { display: grid; gap: .75rem; padding: 0; list-style: none; font-size: .9375rem }
`

/** `charges` is the newest of its payments. `problem` says why a cancellation was not made. */
export function renderSubscription(
  env: object,
  subscription: Subscription,
  charges: Payment[],
  problem?: { status: number; message: string },
): Promise<Response> {
  const { merchantName, periods, paidPeriods } = subscription
  const [label, tone] = BADGES[subscription.status]
  const [next, until] = [nextChargeAt(subscription), paidUntil(subscription)]
  const shown = charges.filter(({ status }) => PAYMENT_WORDS[status])
  return renderPage({
    status: problem?.status,
    title: `Your subscription to ${merchantName}`,
    remoteImages: true,
    styles: STYLES,
    body: (
      <>
        <section class="card">
          <header class="row">
            <Avatar name={merchantName} iconUrl={subscription.merchantIconUrl} />
            <div>
              <p class="muted small">Your subscription to</p>
              <h1>{merchantName}</h1>
            </div>
          </header>
          <div class="row spread">
            <div>
              <p class="figure">{describePrice(env, subscription)}</p>
              <p class="muted">{describePeriod(subscription.periodSeconds)}</p>
            </div>
            <span class={`badge ${tone}`}>{label}</span>
          </div>
          {subscription.description && <p>{subscription.description}</p>}
          {problem && (
            <p class="notice bad" role="alert">
              {problem.message}
            </p>
          )}
          <Standing env={env} subscription={subscription} />
          <dl class="facts">
            <dt>Paid so far</dt>
            <dd>
              {describePrice(env, subscription, paidPeriods)} ({paidPeriods} of {periods})
            </dd>
            <dt>At most in total</dt>
            <dd>{describePrice(env, subscription, periods)}</dd>
            {until !== null && (
              <>
                <dt>{next === until && subscription.status === 'active' ? 'Next payment' : 'Paid until'}</dt>
                <dd>{formatTime(until, subscription)}</dd>
              </>
            )}
            {isAgreed(subscription) && (
              <>
                <dt>Paid with</dt>
                <dd>{describeAsset(env, subscription)}</dd>
                <dt>From</dt>
                <dd class="mono">{getAddress(subscription.payer)}</dd>
              </>
            )}
          </dl>
        </section>
        {isAgreed(subscription) && !isOver(subscription) && (
          <Cancelling env={env} subscription={subscription} />
        )}
        {shown.length > 0 && <Charges env={env} subscription={subscription} charges={shown} />}
        <p class="muted small center">
          Keep this link{isOver(subscription) ? '' : ' to yourself. Anyone who has it can cancel'}.
        </p>
      </>
    ),
  })
}

/** What is going on, if it is anything but the usual. */
function Standing({ env, subscription }: Props): JSX.Element | null {
  const { status } = subscription
  if (status === 'active') return null
  return (
    <p id="standing" class={status === 'past_due' ? 'notice warn' : 'notice'} role="status">
      {status === 'pending' &&
        (isAgreed(subscription)
          ? 'Your first payment is being confirmed.'
          : 'Nothing has been agreed or paid yet.')}
      {status === 'past_due' && isAgreed(subscription) && describePastDue(env, subscription)}
      {isOver(subscription) && describeEnd(subscription)}
    </p>
  )
}

function describePastDue(env: object, subscription: AgreedSubscription): string {
  const { pastDueReason, periodSeconds, openPaymentId } = subscription
  if (openPaymentId !== null) return 'A payment is being confirmed now.'
  const end = formatTime((nextChargeAt(subscription) ?? 0) + periodSeconds, subscription)
  if (pastDueReason === 'period_missed')
    return `A period passed unpaid, and is never taken later. The next payment is tried until ${end}.`
  const cause =
    pastDueReason === 'insufficient_funds'
      ? `Your wallet has too little ${describeAsset(env, subscription)}. Add funds, and the payment is taken by itself.`
      : pastDueReason === 'account_blocked'
        ? 'Payments between these accounts are blocked.'
        : 'A payment did not go through.'
  return `${cause} It is tried again until ${end}. After that it is skipped, and never taken later.`
}

function describeEnd(subscription: Subscription): string {
  const { endReason, closedAt, openPaymentId, merchantName } = subscription
  if (endReason === 'never_started') return 'The first payment was not made, so it never started.'
  if (endReason === 'completed') return 'It has run its course. Nothing more will be taken.'
  const who =
    endReason === 'cancelled_by_merchant'
      ? `${merchantName} cancelled it.`
      : `You cancelled it${endReason === 'cancelled_on_chain' ? ' from your wallet' : ''}.`
  if (openPaymentId !== null)
    return `${who} One payment was already on its way, and may still go through. No other will.`
  if (!isAgreed(subscription)) return `${who} Nothing was taken.`
  const record =
    closedAt === null ? 'This is being recorded on the network.' : 'The network has recorded this for good.'
  return `${who} Nothing more will be taken. ${record}`
}

function Cancelling({ env, subscription }: { env: object; subscription: AgreedSubscription }): JSX.Element {
  const id = idOf(termsOf(subscription))
  return (
    <section class="card tight">
      <details>
        <summary>Cancel this subscription</summary>
        <form class="stack" method="post">
          <p>
            Nothing more will be taken. Cancelling is free and cannot be undone. It does not refund what you
            have paid.
          </p>
          <button type="submit" class="danger">
            Yes, cancel it
          </button>
        </form>
      </details>
      <details>
        <summary>Cancel without this page</summary>
        <p class="small">
          In your wallet, revoke the approval of {describeAsset(env, subscription)} for the spender below.
          That costs a network fee, and affects no other subscription. Or call <code>cancel</code> on the
          contract, with the id.
        </p>
        <dl class="facts">
          <dt>Spender</dt>
          <dd class="mono">{spenderOf(id)}</dd>
          <dt>Contract</dt>
          <dd class="mono">{getAddress(SUBSCRIPTIONS)}</dd>
          <dt>Id</dt>
          <dd class="mono">{id}</dd>
        </dl>
      </details>
    </section>
  )
}

function Charges({ env, subscription, charges }: Props & { charges: Payment[] }): JSX.Element {
  return (
    <section class="card">
      <h2>Latest payments</h2>
      <ul class="charges">
        {charges.map(({ id, status, createdAt, processingAt }) => (
          <li class="row spread">
            <a href={gatewayUrl('', id) + (status === 'succeeded' ? '/receipt' : '')}>
              {formatTime(processingAt ?? createdAt, subscription)}
            </a>
            <span>
              {describePrice(env, subscription)} <span class="badge">{PAYMENT_WORDS[status]}</span>
            </span>
          </li>
        ))}
      </ul>
    </section>
  )
}

function describeAsset(env: object, { chainId, token }: AgreedSubscription): string {
  return `${tokenDenomination(env, chainId, token).symbol} on ${findChain(env, chainId)?.name ?? chainId}`
}

/** The server does not know the buyer's time zone. The hour matters only where periods are short. */
function formatTime(unixSeconds: number, { periodSeconds }: Subscription): string {
  const hasTime = periodSeconds < 7 * DAY
  const format = { dateStyle: 'medium', timeStyle: hasTime ? 'short' : undefined, timeZone: 'UTC' } as const
  return new Date(unixSeconds * 1000).toLocaleString('en-GB', format) + (hasTime ? ' UTC' : '')
}
