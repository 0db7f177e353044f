// Who is paid, how much and for what, and what that comes to in each token.
import type { Child } from 'hono/jsx'
import type { JSX } from 'hono/jsx/jsx-runtime'
import { getAddress } from 'viem'
import { denominationOf } from '../../pay/payment/amounts.ts'
import type { Payment } from '../../pay/payment/payment.ts'
import { Avatar } from '../avatar.tsx'
import { formatPrice } from '../price.ts'
import type { CheckoutAsset } from './data.ts'
import { rateText, tokens } from './wording.ts'

export function Summary(props: {
  env: object
  payment: Payment
  assets: CheckoutAsset[]
  details: Child
}): JSX.Element {
  const { env, payment, assets, details } = props
  const price = formatPrice(env, payment)
  return (
    <section id="summary" class="stack">
      <header class="row">
        <Avatar name={payment.merchantName} iconUrl={payment.merchantIconUrl} />
        <div>
          <p class="muted small">{payment.kind === 'refund' ? 'Refund from' : 'Payment to'}</p>
          <h1>{payment.merchantName}</h1>
        </div>
      </header>
      <div class="stack tight">
        <div class="row spread wrap">
          <p class={`figure ${sizeOf(price)}`}>{price}</p>
          <span id="countdown" class="badge" role="timer" hidden />
        </div>
        {payment.description && <p class="muted description">{payment.description}</p>}
      </div>
      {details}
      {payment.onlyPayer && (
        <dl class="facts">
          <dt>Pay from</dt>
          <dd class="mono">{getAddress(payment.onlyPayer)}</dd>
        </dl>
      )}
      {assets.length > 0 && <Quotes assets={assets} priceSymbol={denominationOf(env, payment.unit).symbol} />}
    </section>
  )
}

/** One line for each amount, with all the networks that take it. */
function Quotes({ assets, priceSymbol }: { assets: CheckoutAsset[]; priceSymbol: string }): JSX.Element {
  const lines = Map.groupBy(assets, ({ amount }) =>
    amount.value ? tokens(amount) : amount.display.assetSymbol,
  )
  const either = new Intl.ListFormat('en', { type: 'disjunction' })
  return (
    <ul id="quotes" class="lines small" aria-label="What you can pay with">
      {[...lines].map(([text, same]) => (
        <li>
          <span>
            <strong>{text}</strong> on{' '}
            {either.format(same.map(({ amount }) => amount.display.networkName ?? ''))}
          </span>
          <span class="muted">
            {same[0] && rateText(same[0].amount.display.assetSymbol, same[0].rate, priceSymbol)}
          </span>
        </li>
      ))}
    </ul>
  )
}

/** A long figure gets smaller type, since a line break inside a number misleads. */
export function sizeOf(figure: string): string {
  return figure.length > 24 ? 'longest' : figure.length > 18 ? 'longer' : figure.length > 12 ? 'long' : ''
}
