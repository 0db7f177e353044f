// The screen of one subscription: how it stands, and each period's payment.
import type { JSX } from 'hono/jsx/jsx-runtime'
import { gatewayUrl } from '../../pay/checkout/links.ts'
import type { Payment } from '../../pay/payment/payment.ts'
import {
  isAgreed,
  isOver,
  manageUrl,
  missedPeriods,
  nextChargeAt,
  paidUntil,
  periodStart,
  type Subscription,
} from '../../pay/subscriptions/subscription.ts'
import type { Project } from '../../projects/projects.ts'
import { counted, day, grouped, money, projectPath } from './format.ts'
import { Dialog } from './forms.tsx'
import { Facts, Panel } from './parts.tsx'
import { PaymentStatus } from './payments.tsx'
import { Share } from './share.tsx'
import { describePaid, describeTerms } from './subscriptions.tsx'
import { Table } from './table.tsx'
import { Id, Network, None, OnChain, Status, Time } from './values.tsx'
import { type Paged, type Screen, useVisit } from './visit.ts'

const WHY_PAST_DUE: Record<NonNullable<Subscription['pastDueReason']>, string> = {
  insufficient_funds: "The customer's wallet has too little money. It is tried again until this period ends.",
  account_blocked: "The customer's wallet or yours is blocked. It is tried again until this period ends.",
  charge_failed: 'The last payment did not go through. It is tried again until this period ends.',
  period_missed: 'A period passed unpaid, and is never charged later. The next one is tried as usual.',
}

const WHY_OVER: Record<NonNullable<Subscription['endReason']>, string> = {
  cancelled_by_merchant: 'Your shop cancelled it. Nothing more is charged.',
  cancelled_by_buyer: 'The customer cancelled it. Nothing more is charged.',
  cancelled_on_chain: 'The customer cancelled it from their wallet. Nothing more is charged.',
  completed: 'It has reached its last period. To go on, make a new subscription.',
  never_started: 'Its first payment was not made. To try again, make a new subscription.',
}

export interface SubscriptionView {
  subscription: Subscription
  charges: Paged<Payment>
  /** What would stop the customer from agreeing. Undefined unless the offer is open. */
  warnings: string[] | undefined
}

export function subscriptionScreen(env: object, project: Project, view: SubscriptionView): Screen {
  const { subscription, charges, warnings } = view
  const { status, pastDueReason, endReason } = subscription
  const cancelPath = projectPath(project, `subscriptions/${subscription.id}/cancel`)
  return {
    title: describeTerms(env, subscription),
    parent: { title: 'Subscriptions', href: projectPath(project, 'subscriptions') },
    badge: <Status of={status} />,
    actions: !isOver(subscription) && (
      <Dialog
        action={cancelPath}
        opener="Cancel subscription"
        look="danger"
        title="Cancel this subscription?"
        submit="Cancel subscription"
      >
        <p>Nothing more is charged, and nothing is refunded. It cannot be started again.</p>
      </Dialog>
    ),
    body: (
      <>
        {status === 'past_due' && pastDueReason && <p class="notice warn">{WHY_PAST_DUE[pastDueReason]}</p>}
        {endReason && <p class="notice">{WHY_OVER[endReason]}</p>}
        {warnings && <Offer subscription={subscription} warnings={warnings} />}
        <Details subscription={subscription} />
        {!warnings && <Periods project={project} subscription={subscription} charges={charges} />}
        {isAgreed(subscription) && <CustomerPage subscription={subscription} cancelPath={cancelPath} />}
      </>
    ),
  }
}

function Offer({ subscription, warnings }: { subscription: Subscription; warnings: string[] }): JSX.Element {
  return (
    <Share
      url={gatewayUrl(useVisit().url.origin, subscription.firstPaymentId)}
      what="subscription link"
      title={`Send this link to the customer. They can agree until ${day(subscription.startBefore)}`}
      warnings={warnings}
    />
  )
}

function Details({ subscription }: { subscription: Subscription }): JSX.Element {
  const { unit, value, periods, chainId, payer, payee, endedAt } = subscription
  const [next, until, missed] = [
    nextChargeAt(subscription),
    paidUntil(subscription),
    missedPeriods(subscription),
  ]
  return (
    <Panel title="Details">
      <Facts
        of={{
          Customer: <bdi>{subscription.referenceId}</bdi>,
          For: subscription.description && <bdi>{subscription.description}</bdi>,
          Merchant: <bdi>{subscription.merchantName}</bdi>,
          Paid: describePaid(subscription),
          Missed: missed > 0 && counted(missed, 'period'),
          'At most in total': money(useVisit().env, { unit, value: String(BigInt(value) * BigInt(periods)) }),
          'Paid until': until !== null && <Time at={until} exact />,
          [subscription.status === 'past_due' ? 'Payment due since' : 'Next payment']: next !== null && (
            <Time at={next} exact />
          ),
          Network: chainId && <Network id={chainId} />,
          From: chainId && payer && <OnChain chainId={chainId} kind="address" of={payer} />,
          To: chainId && payee && <OnChain chainId={chainId} kind="address" of={payee} />,
          Created: <Time at={subscription.createdAt} exact />,
          Ended: endedAt !== null && <Time at={endedAt} exact />,
          'Subscription id': <Id of={subscription.id} what="subscription id" />,
        }}
      />
    </Panel>
  )
}

function Periods({
  project,
  subscription,
  charges,
}: { project: Project } & Omit<SubscriptionView, 'warnings'>): JSX.Element {
  const { startedAt, periodSeconds } = subscription
  const startOf = (period: number): JSX.Element =>
    startedAt === null ? <None /> : <Time at={periodStart(startedAt, periodSeconds, period)} />
  return (
    <Panel title="Periods" note="Open one for its receipt, or to refund it.">
      <Table<Payment>
        label="Periods"
        rows={charges.data}
        nextCursor={charges.nextCursor}
        href={({ id }) => projectPath(project, `payments/${id}`)}
        columns={[
          { title: 'Period', cell: ({ period }) => `Period ${grouped(period ?? 1)}` },
          { title: 'Status', kind: 'status', cell: (payment) => <PaymentStatus of={payment} /> },
          { title: 'Amount', kind: 'number', cell: (payment) => money(useVisit().env, payment) },
          { title: 'From (UTC)', kind: 'number', cell: ({ period }) => startOf(period ?? 1) },
          { title: 'Until (UTC)', kind: 'number', cell: ({ period }) => startOf((period ?? 1) + 1) },
        ]}
      />
    </Panel>
  )
}

/** Whoever has this link can cancel, so it is shown only to those who may. */
function CustomerPage(props: { subscription: Subscription; cancelPath: string }): JSX.Element | null {
  const { url, allows } = useVisit()
  if (!allows('post', props.cancelPath)) return null
  return (
    <Panel
      title="The customer's own page"
      note="They see and cancel the subscription there. Send it to them alone: whoever has it can cancel."
    >
      <Facts of={{ Link: <Id of={manageUrl(url.origin, props.subscription)} what="customer's link" /> }} />
    </Panel>
  )
}
