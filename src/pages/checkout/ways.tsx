// The ways to pay, and the step in which a wallet's user checks the payment. Every way is in the HTML, and the
// script opens the one that suits the device.
import type { Child } from 'hono/jsx'
import type { JSX } from 'hono/jsx/jsx-runtime'
import type { Payment } from '../../pay/payment/payment.ts'
import { awaitsAddress } from '../../pay/payment/refund-address.ts'
import { QrCode } from '../qr-code.tsx'
import { WalletLinks } from '../wallet-links/links.tsx'
import { WalletScan } from '../wallet-scan.tsx'
import type { CheckoutAsset } from './data.ts'
import { Icon, type IconName } from './icon.tsx'

export function Ways(props: {
  env: object
  payment: Payment
  assets: CheckoutAsset[]
  link: string
}): JSX.Element {
  const { env, payment, assets, link } = props
  return (
    <section class="card" data-view="ways">
      {assets.length === 0 && <Unpayable payment={payment} />}
      <div class="stack" hidden={assets.length === 0}>
        <p id="sent-already" class="notice" hidden>
          If you have sent a transfer, wait for it to show here. Paying another way would pay twice.
        </p>
        <p id="refused" class="notice warn" role="status" hidden>
          The network refused your transfer, and no tokens were sent. You can try again.
        </p>
        <div id="wallets" class="stack tight" hidden />
        <div class="ways">
          <Way id="apps" icon="phone" title="Pay in your wallet app">
            <WalletLinks env={env} url={link} />
            <p class="muted small">Another wallet? Copy the link, and open it in the wallet's own browser.</p>
            <CopyButton text={link} label="Copy payment link" />
          </Way>
          <Way id="phone" icon="code" title="Scan with a phone">
            <QrCode text={link} label="QR code of the payment link" />
            <p class="muted small center">
              Point the phone's camera at the code, then choose your wallet there.
            </p>
            <CopyButton text={link} label="Copy payment link" />
          </Way>
          {assets.some(({ byTransfer }) => byTransfer) && (
            <button type="button" class="way" data-go="assets">
              <Icon name="send" />
              <span>
                {payment.onlyPayer
                  ? 'Copy the address and send it yourself'
                  : 'Send from an exchange or any wallet'}
              </span>
              <Icon name="next" />
            </button>
          )}
        </div>
        <WalletScan env={env} payment={payment} />
      </div>
    </section>
  )
}

function Unpayable({ payment }: { payment: Payment }): JSX.Element {
  return (
    <p class="notice warn">
      {awaitsAddress(payment)
        ? 'The buyer has not entered an address yet. Open this page again when they have.'
        : `None of the tokens that ${payment.merchantName} takes can be accepted just now. Try again later.`}
    </p>
  )
}

function Way(props: { id: string; icon: IconName; title: string; children: Child }): JSX.Element {
  return (
    <details id={props.id} open>
      <summary class="way">
        <Icon name={props.icon} />
        <span>{props.title}</span>
        <Icon name="next" class="chevron" />
      </summary>
      <div class="stack way-body">{props.children}</div>
    </details>
  )
}

export function CopyButton({ text, label }: { text: string; label: string }): JSX.Element {
  return (
    <button type="button" class="secondary" data-copy={text}>
      {label}
    </button>
  )
}

export function OtherWayButton(): JSX.Element {
  return (
    <button type="button" class="quiet" data-go="ways">
      Pay another way
    </button>
  )
}

/** browser/checkout/review.ts fills this in. */
export function Review(): JSX.Element {
  return (
    <section class="card" data-view="wallet" hidden>
      <h2 id="wallet-title" tabindex={-1}>
        Your wallet
      </h2>
      <fieldset id="choices" class="stack tight" aria-label="Token and network" hidden />
      <dl id="review" class="facts" hidden />
      <p id="notice" class="notice" role="status" />
      <div id="actions" class="stack tight" />
      <OtherWayButton />
    </section>
  )
}

export function DetailsFrame(): JSX.Element {
  return (
    <section class="stack tight" data-view="form" hidden>
      <iframe id="form" title="Your details" />
      <button id="form-back" type="button" class="quiet">
        Go back
      </button>
    </section>
  )
}
