// The screen of one payment.
import type { JSX } from 'hono/jsx/jsx-runtime'
import { gatewayUrl } from '../../pay/checkout/links.ts'
import { canAccept } from '../../pay/deposits/accept.ts'
import { transferPayouts } from '../../pay/deposits/instructions.ts'
import { type ListedTransfer, listTransfers } from '../../pay/deposits/standing.ts'
import { paidAmount, shareOfPrice, tokenUnit } from '../../pay/payment/amounts.ts'
import { isClaimed, isFinal, type Payment } from '../../pay/payment/payment.ts'
import { netOf } from '../../pay/payment/received.ts'
import { awaitsAddress } from '../../pay/payment/refund-address.ts'
import { paidShares, refundableTokens } from '../../pay/payment/refunds.ts'
import type { Project } from '../../projects/projects.ts'
import { AcceptOrKeep, DecisionNotice } from './decisions.tsx'
import { money, projectPath, words } from './format.ts'
import { Dialog, Field } from './forms.tsx'
import { Facts, LinkButton, Panel } from './parts.tsx'
import { PaymentStatus } from './payments.tsx'
import { Share } from './share.tsx'
import { Id, Network, OnChain, Status, Time } from './values.tsx'
import { type Screen, useVisit } from './visit.ts'

/** The kinds whose name is not their code in words. */
const KINDS: Partial<Record<Payment['kind'], string>> = { x402: 'x402', pack: 'Pack order' }

interface Related {
  /** The open and succeeded ones. */
  refunds: Payment[]
  /** What would stop it from being paid now. */
  warnings: string[]
  isUndecided: boolean
}

export function paymentScreen(
  env: object,
  project: Project,
  payment: Payment,
  { refunds, warnings, isUndecided }: Related,
): Screen {
  const path = projectPath(project, `payments/${payment.id}`)
  const isOpen = payment.status === 'requires_action'
  const transfers = listTransfers(payment)
  const noun = payment.kind === 'refund' ? 'refund' : 'payment'
  const awaitsTransfer =
    noun === 'refund' && payment.status !== 'succeeded' && transferPayouts(env, payment).length > 0
  return {
    title: `${payment.kind === 'refund' ? 'Refund of ' : ''}${money(env, payment)}`,
    parent: { title: 'Payments', href: projectPath(project, 'payments') },
    badge: <PaymentStatus of={payment} />,
    actions: (
      <>
        {(isUndecided || (canAccept(payment) && refunds.length === 0)) && (
          <AcceptOrKeep payment={payment} refunds={refunds} />
        )}
        {payment.status === 'succeeded' && <LinkButton href={`/pay/${payment.id}/receipt`} text="Receipt" />}
        {payment.collectData && <LinkButton href={`${path}/buyer`} text="Buyer's details" />}
        {refundableTokens(payment, refunds).length > 0 && (
          <LinkButton href={`${path}/refund`} text="Refund" />
        )}
        {awaitsTransfer && <AlreadySent action={`${path}/transaction`} />}
        {isOpen && (
          <Dialog
            action={`${path}/cancel`}
            opener={`Cancel ${noun}`}
            look="danger"
            title={`Cancel this ${noun}?`}
            submit={`Cancel ${noun}`}
          >
            <p>
              {transfers.length > 0
                ? 'Its link stops working. What was sent stays with you.'
                : 'Its link stops working, and nobody is charged.'}
            </p>
          </Dialog>
        )}
      </>
    ),
    body: (
      <>
        {isUndecided && <DecisionNotice payment={payment} />}
        {isOpen && <Checkout payment={payment} warnings={warnings} />}
        <div class="columns">
          <div class="stack">
            <Details project={project} payment={payment} refunds={refunds} />
            {isClaimed(payment) && (payment.payer || transfers.length === 0) && (
              <Panel title="Transfer">
                <Facts
                  of={{
                    Amount: money(env, paidAmount(payment)),
                    Network: <Network id={payment.chainId} />,
                    From: payment.payer && (
                      <OnChain chainId={payment.chainId} kind="address" of={payment.payer} />
                    ),
                    To: <OnChain chainId={payment.chainId} kind="address" of={payment.payee} />,
                    Transaction: payment.txHash && (
                      <OnChain chainId={payment.chainId} kind="tx" of={payment.txHash} />
                    ),
                  }}
                />
              </Panel>
            )}
            {transfers.length > 0 && <Transfers of={transfers} />}
          </div>
          <Panel title="Timeline">
            <Timeline payment={payment} />
          </Panel>
        </div>
      </>
    ),
  }
}

function AlreadySent({ action }: { action: string }): JSX.Element {
  return (
    <Dialog
      action={action}
      opener="Already sent"
      title="Have you sent this refund?"
      submit="Check the transaction"
    >
      <p>
        A transfer from an exchange or another wallet is not noticed by itself. Name it here, and do not send
        it again.
      </p>
      <Field
        name="txHash"
        label="Transaction hash"
        placeholder="0x…"
        required
        hint="Your wallet or exchange may call it the transaction id, or TxID."
      />
    </Dialog>
  )
}

function Details({
  project,
  payment,
  refunds,
}: {
  project: Project
  payment: Payment
  refunds: Payment[]
}): JSX.Element {
  const { env } = useVisit()
  const link = (list: string, id: string, text?: string): JSX.Element => (
    <a href={projectPath(project, `${list}/${id}`)}>{text ?? <code>{id}</code>}</a>
  )
  const [refundTo] = payment.kind === 'refund' ? payment.payouts : []
  return (
    <Panel title="Details">
      <Facts
        of={{
          Kind: payment.kind !== 'sale' && (KINDS[payment.kind] ?? words(payment.kind)),
          'Payment link': payment.linkId && link('payment-links', payment.linkId, 'Show the link'),
          Subscription:
            payment.subscriptionId && link('subscriptions', payment.subscriptionId, 'Show the subscription'),
          Period: payment.period,
          Reference: payment.linkId === null && <bdi>{payment.referenceId}</bdi>,
          Description: payment.description && <bdi>{payment.description}</bdi>,
          Merchant: <bdi>{payment.merchantName}</bdi>,
          Expires: payment.status === 'requires_action' && <Time at={payment.expiresAt} exact />,
          Redeemed:
            payment.kind === 'x402' &&
            (payment.redeemedAt === null ? 'No' : <Time at={payment.redeemedAt} exact />),
          'Refund of': payment.refundOf && link('payments', payment.refundOf),
          'Goes to': refundTo && <OnChain chainId={refundTo.chainId} kind="address" of={refundTo.address} />,
          Refund:
            refunds.length > 0 &&
            refunds.map((refund) => (
              <p>
                {link('payments', refund.id)} {money(env, shareOfPrice(refund))} <Status of={refund.status} />
              </p>
            )),
          Net:
            refunds.length > 0 &&
            money(env, { unit: payment.unit, value: String(netOf(payment, paidShares(refunds)).value) }),
          'Payment id': <Id of={payment.id} what="payment id" />,
        }}
      />
    </Panel>
  )
}

function Transfers({ of }: { of: ListedTransfer[] }): JSX.Element {
  const { env } = useVisit()
  return (
    <Panel title="Sent to the deposit address">
      {of.map(({ chainId, token, value, from, txHash }) => (
        <Facts
          of={{
            Amount: money(env, { unit: tokenUnit(chainId, token), value: String(value) }),
            Network: <Network id={chainId} />,
            From: from && <OnChain chainId={chainId} kind="address" of={from} />,
            Transaction: txHash && <OnChain chainId={chainId} kind="tx" of={txHash} />,
          }}
        />
      ))}
    </Panel>
  )
}

function Checkout({ payment, warnings }: { payment: Payment; warnings: string[] }): JSX.Element {
  const url = gatewayUrl(useVisit().url.origin, payment.id)
  if (awaitsAddress(payment)) {
    return (
      <p class="notice">
        The buyer has not entered an address yet. If their link is lost, cancel this refund and make another.
      </p>
    )
  }
  const title =
    payment.kind === 'refund' ? 'Open this with the wallet that was paid, to send the refund' : undefined
  return <Share url={url} what="checkout link" title={title} warnings={warnings} />
}

function Timeline({ payment }: { payment: Payment }): JSX.Element {
  const { status, failureReason } = payment
  const end = failureReason ? `Failed: ${failureReason.replaceAll('_', ' ')}` : words(status)
  const steps: [string, number | null][] = [
    ['Created', payment.createdAt],
    ['Authorized by the payer', payment.nonce && payment.processingAt],
    ['Accepted as paid', payment.deposit?.acceptedAt ?? null],
    [end, isFinal(payment) ? (status === 'expired' ? payment.expiresAt : payment.updatedAt) : null],
    ['Sent on to the payout address', payment.deposit?.settledAt ?? null],
  ]
  return (
    <ol class="timeline">
      {steps.map(
        ([title, at]) =>
          at !== null && (
            <li>
              {title}
              <Time at={at} exact />
            </li>
          ),
      )}
      {!isFinal(payment) && (
        <li class="next">{status === 'processing' ? 'Waiting for the chain' : 'Waiting to be paid'}</li>
      )}
    </ol>
  )
}
