// A subscription's terms in plain words, for the checkout and for the buyer's own page.
import type { JSX } from 'hono/jsx/jsx-runtime'
import type { Database } from '../db/database.ts'
import type { Payment } from '../pay/payment/payment.ts'
import type { Subscription } from '../pay/subscriptions/subscription.ts'
import { subscriptionOf } from '../pay/subscriptions/subscriptions.ts'
import { DAY, HOUR, MINUTE } from '../runtime/clock.ts'
import { formatPrice } from './price.ts'

const UNITS = [
  ['week', 7 * DAY],
  ['day', DAY],
  ['hour', HOUR],
  ['minute', MINUTE],
  ['second', 1],
] as const

/** "every day" or "every 30 days". It is exact: the contract counts seconds, and knows no months. */
export function describePeriod(seconds: number): string {
  const [unit, length] = UNITS.find(([, each]) => seconds % each === 0) ?? ['second', 1]
  const count = seconds / length
  return count === 1 ? `every ${unit}` : `every ${count.toLocaleString('en')} ${unit}s`
}

/** The price of this many periods. */
export function describePrice(env: object, { unit, value }: Subscription, periods = 1): string {
  return formatPrice(env, { unit, value: String(BigInt(value) * BigInt(periods)) })
}

/** What the checkout shows below the amount of a subscription's payment. */
export async function subscriptionDetails(
  env: object,
  db: Database,
  payment: Payment,
): Promise<JSX.Element | null> {
  const subscription = await subscriptionOf(db, payment)
  if (subscription === undefined) return null
  // The script swaps the two when the buyer has agreed.
  const isOffer = payment.status === 'requires_action'
  return (
    <>
      {isOffer && <SubscriptionTerms env={env} subscription={subscription} />}
      <p id="period" class="muted" hidden={isOffer}>
        Payment {payment.period ?? 1} of {subscription.periods} of a subscription:{' '}
        {describePrice(env, subscription)} {describePeriod(subscription.periodSeconds)}.
      </p>
    </>
  )
}

/** What a buyer agrees to. It needs only the shared style sheet. */
function SubscriptionTerms({ env, subscription }: { env: object; subscription: Subscription }): JSX.Element {
  const { periods, periodSeconds } = subscription
  const price = describePrice(env, subscription)
  const total = describePrice(env, subscription, periods)
  return (
    <div id="terms" class="card tight">
      <p>
        <strong>This is a subscription.</strong>{' '}
        {periods === 1
          ? `You pay ${price} now, and it does not renew.`
          : `You pay ${price} now, and ${price} is then taken from your wallet ${describePeriod(periodSeconds)}.`}
      </p>
      <p>
        That is {periods === 1 ? 'one payment' : `at most ${periods.toLocaleString('en')} payments`}, and{' '}
        <strong>at most {total} in total</strong>. You can cancel at any time, free of charge.
      </p>
      <p class="muted small">
        Your wallet asks for two signatures: these terms, and a spending limit of {total} that serves nothing
        else.
      </p>
    </div>
  )
}
