// What the checkout says once a payment no longer waits for the buyer.
import type { Child } from 'hono/jsx'
import type { JSX } from 'hono/jsx/jsx-runtime'
import { getAddress } from 'viem'
import { flagsOf, hasAddress, holdingsOf, listTransfers } from '../../pay/deposits/standing.ts'
import { displayAmount, paidAmount } from '../../pay/payment/amounts.ts'
import { awaitsPayersCall, isClaimed, type Payment } from '../../pay/payment/payment.ts'
import type { Viewer } from './data.ts'
import { Icon, type IconName } from './icon.tsx'
import { backLink, errorLink, successLink } from './return-links.ts'
import { TransactionLink } from './transaction-link.tsx'
import { shortHex, tokensOnNetwork } from './wording.ts'

interface Props {
  env: object
  payment: Payment
}

export function Outcome({ env, payment }: Props): JSX.Element {
  const { status } = payment
  if (status === 'requires_action' || awaitsPayersCall(payment)) {
    const text = 'Send nothing more. A transfer that was made in time still counts, and is being looked for.'
    return <Card title="The time to pay is up" text={text} />
  }
  if (status === 'processing') return <Processing payment={payment} />
  if (status === 'succeeded' && payment.kind === 'refund') return <Refunded env={env} payment={payment} />
  if (status === 'succeeded') return <Paid env={env} payment={payment} />
  const [title, text] = endingOf(payment)
  const isWatched = hasAddress(payment)
  return (
    <Card
      icon={status === 'expired' ? 'clock' : 'cross'}
      tone={status === 'failed' ? 'bad' : 'warn'}
      title={title}
      text={text}
    >
      {isWatched && holdingsOf(payment).length === 0 && (
        <p class="notice small">
          If you have sent a transfer, do not send another. It shows here if it arrives within 30 days, and{' '}
          {payment.merchantName} can then accept it or refund it.
        </p>
      )}
      <Return
        payment={payment}
        link={errorLink(payment)}
        follow={Boolean(payment.checkout?.errorUrl) && !isWatched}
      />
    </Card>
  )
}

function endingOf(payment: Payment): [string, string] {
  const { status, exception, failureReason, merchantName, kind } = payment
  const holdsMoney = holdingsOf(payment).length > 0
  const anew = kind === 'refund' ? 'Make a new refund.' : `To pay, start again at ${merchantName}.`
  const again = holdsMoney ? 'Do not send more.' : anew
  if (status === 'expired') return ['Payment expired', `Its time ran out. ${again}`]
  if (status === 'cancelled') return ['Payment cancelled', `${merchantName} has withdrawn it.`]
  if (exception === 'reverted')
    return [
      'Payment undone',
      `The network dropped the transfer after confirming it. Check your balance, and contact ${merchantName}.`,
    ]
  if (failureReason === 'transaction_not_mined')
    return ['Payment expired', `No transaction paid it in time, and none can now. ${again}`]
  if (failureReason === 'authorization_diverted')
    return ['Payment failed', `Your wallet made another transfer in its place. Check its activity. ${again}`]
  return ['Payment failed', `What you signed for did not go through, and was not charged. ${again}`]
}

function Processing({ payment }: { payment: Payment }): JSX.Element {
  return (
    <>
      <Card
        viewers={['payer', 'watcher']}
        title="Confirming the transfer"
        text="It completes even if you close this page."
      />
      <Card
        viewers={['visitor', 'sender']}
        title="A payment is under way"
        text={`It is coming from ${payerOf(payment)}. There is no need to pay again.`}
      />
      <Card
        viewers={['other']}
        icon="info"
        tone="warn"
        title="Someone else is paying"
        text={`You were not charged. This link is being paid from ${payerOf(payment)}.`}
      >
        <Return payment={payment} link={backLink(payment)} />
      </Card>
    </>
  )
}

/** Only the browser knows who is looking, so each version is rendered. A visitor's shows until the script chooses. */
function Paid({ env, payment }: Props): JSX.Element {
  const ifNotYours = `If that is not your account, someone else paid, and you were not charged.`
  return (
    <>
      <Card
        viewers={['payer', 'watcher']}
        icon="tick"
        tone="good"
        title="Payment complete"
        text={
          payment.deposit?.acceptedAt
            ? `${payment.merchantName} has accepted what you sent.`
            : 'The transfer is confirmed.'
        }
      >
        <Receipt env={env} payment={payment} />
        <ReceiptLink payment={payment} />
        {payment.payer && (
          <p class="muted small" data-viewers="watcher" hidden>
            It came from {payerOf(payment)}. {ifNotYours}
          </p>
        )}
        <Return
          payment={payment}
          link={successLink(payment)}
          // A subscriber stays, to take the link to their own page.
          follow={
            Boolean(payment.checkout?.successUrl) &&
            flagsOf(payment).size === 0 &&
            payment.kind !== 'subscription'
          }
        />
      </Card>
      <Card
        viewers={['visitor']}
        icon="tick"
        tone="good"
        title="This link has been paid"
        text={
          payment.payer
            ? `It was paid from ${payerOf(payment)}. ${ifNotYours}`
            : 'It was paid by a transfer. Do not pay it again.'
        }
      >
        <ReceiptLink payment={payment} />
        <Return payment={payment} link={backLink(payment)} />
      </Card>
      <Card
        viewers={['sender']}
        icon="tick"
        tone="good"
        title="This link has been paid"
        text={`It was paid from ${payerOf(payment)}, so do not send a transfer. If you already have, it shows here when it arrives, and ${payment.merchantName} can refund it.`}
      >
        <Return payment={payment} link={backLink(payment)} />
      </Card>
      <Card
        viewers={['other']}
        icon="info"
        tone="warn"
        title="Someone else paid"
        text={`You were not charged. This link was paid from ${payerOf(payment)}.`}
      >
        <Return payment={payment} link={backLink(payment)} />
      </Card>
    </>
  )
}

/** Only the merchant can send a refund, so whoever looks is told the same. */
function Refunded({ env, payment }: Props): JSX.Element {
  return (
    <Card icon="tick" tone="good" title="Refund complete" text="The transfer is confirmed.">
      <Receipt env={env} payment={payment} />
      <ReceiptLink payment={payment} />
      <Return payment={payment} link={successLink(payment)} follow={Boolean(payment.checkout?.successUrl)} />
    </Card>
  )
}

function ReceiptLink({ payment }: { payment: Payment }): JSX.Element {
  return (
    <a href={`/pay/${payment.id}/receipt`} target="_blank" rel="noreferrer">
      Show the receipt
    </a>
  )
}

function payerOf({ payer }: Payment): string {
  return payer ? shortHex(getAddress(payer)) : 'another account'
}

function Receipt({ env, payment }: Props): JSX.Element | null {
  // Several transfers are listed below, one by one.
  if (!isClaimed(payment) || (payment.payer === null && listTransfers(payment).length > 1)) return null
  return (
    <dl id="receipt" class="facts">
      <dt>Paid</dt>
      <dd>{tokensOnNetwork(displayAmount(env, paidAmount(payment)))}</dd>
      {payment.txHash && (
        <>
          <dt>Transaction</dt>
          <dd>
            <TransactionLink env={env} chainId={payment.chainId} hash={payment.txHash} />
          </dd>
        </>
      )}
    </dl>
  )
}

/** With `follow`, the script takes the link by itself when the payment ends while the page is open. */
function Return(props: { payment: Payment; link: string | undefined; follow?: boolean }): JSX.Element | null {
  if (props.link === undefined) return null
  return (
    <a class="button" href={props.link} data-follow={props.follow ? '' : undefined}>
      Return to {props.payment.merchantName}
    </a>
  )
}

function Card(props: {
  /** Who sees it. Default: everyone. */
  viewers?: Viewer[]
  /** Default: a spinner. */
  icon?: IconName
  tone?: string
  title: string
  text: string
  children?: Child
}): JSX.Element {
  const { viewers, icon, tone, title, text, children } = props
  return (
    <section
      class="card center outcome"
      data-viewers={viewers?.join(' ')}
      hidden={viewers && !viewers.includes('visitor')}
    >
      {icon ? <Icon name={icon} class={`mark ${tone}`} /> : <div class="spinner" />}
      <div class="stack tight">
        <h2>{title}</h2>
        <p class="muted">{text}</p>
      </div>
      {children}
    </section>
  )
}
