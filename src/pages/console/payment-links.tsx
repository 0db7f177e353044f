// The screens of payment links.
import type { JSX } from 'hono/jsx/jsx-runtime'
import { linkUrl } from '../../pay/links/links.ts'
import { type PaymentLink, statusOfLink } from '../../pay/links/uses.ts'
import type { Merchant } from '../../pay/merchants/merchants.ts'
import type { ListedPayment } from '../../pay/reports/list.ts'
import type { Project } from '../../projects/projects.ts'
import { describePrice } from '../payment-link.tsx'
import { grouped, projectPath } from './format.ts'
import { Action, Dialog } from './forms.tsx'
import { merchantPath } from './merchants.tsx'
import { Empty, Facts, LinkButton, Nothing, Panel } from './parts.tsx'
import { PaymentsTable } from './payments.tsx'
import { Share } from './share.tsx'
import { Table } from './table.tsx'
import { Id, Status, Text, Time } from './values.tsx'
import { type Paged, type Screen, useVisit } from './visit.ts'

export function linksScreen(project: Project, { data, nextCursor }: Paged<PaymentLink>): Screen {
  return {
    title: 'Payment links',
    actions: <LinkButton href={projectPath(project, 'new-link')} text="New link" primary />,
    body: (
      <Panel>
        {data.length === 0 ? (
          <Nothing what="links">
            <Empty icon="links" title="No payment links yet">
              <p>A link sells one thing to any number of buyers. Send it in a chat, or print its QR code.</p>
            </Empty>
          </Nothing>
        ) : (
          <Table<PaymentLink>
            label="Payment links"
            rows={data}
            nextCursor={nextCursor}
            href={({ id }) => projectPath(project, `payment-links/${id}`)}
            columns={[
              { title: 'For', cell: ({ description }) => <Text of={description} /> },
              { title: 'Status', kind: 'status', cell: (link) => <LinkStatus link={link} /> },
              { title: 'Price', kind: 'text', cell: (link) => describePrice(useVisit().env, link) },
              { title: 'Paid', cell: describeUses },
              { title: 'Created (UTC)', kind: 'number', cell: ({ createdAt }) => <Time at={createdAt} /> },
            ]}
          />
        )}
      </Panel>
    ),
  }
}

export interface LinkView {
  link: PaymentLink
  origin: string
  /** Undefined if it was deleted. */
  merchant: Merchant | undefined
  warnings: string[]
  payments: Paged<ListedPayment>
}

export function linkScreen(env: object, project: Project, view: LinkView): Screen {
  const { link, merchant, warnings, payments } = view
  const url = linkUrl(view.origin, link)
  const action = projectPath(project, `payment-links/${link.id}/active`)
  return {
    title: describePrice(env, link),
    parent: { title: 'Payment links', href: projectPath(project, 'payment-links') },
    badge: <LinkStatus link={link} />,
    actions: (
      <>
        <LinkButton href={projectPath(project, `payment-links/${link.id}/edit`)} text="Edit" />
        {link.active ? (
          <Dialog
            action={action}
            opener="Switch off"
            look="danger"
            title="Switch this link off?"
            submit="Switch link off"
          >
            <input type="hidden" name="active" value="false" />
            <p>Nobody can start a payment at it, or at its printed QR code, until you switch it on again.</p>
          </Dialog>
        ) : (
          <Action action={action} label="Switch on">
            <input type="hidden" name="active" value="true" />
          </Action>
        )}
      </>
    ),
    body: (
      <>
        {merchant === undefined && (
          <p class="notice warn">Its merchant was deleted, so it takes no payments.</p>
        )}
        {merchant && ['active', 'reserved'].includes(statusOfLink(link)) && (
          <Share url={url} what="payment link" warnings={warnings} printUrl={`${url}/qr`} />
        )}
        <Panel title="Details">
          <Facts
            of={{
              For: <bdi>{link.description}</bdi>,
              Merchant: merchant && (
                <a href={merchantPath(merchant)}>
                  <bdi>{merchant.name}</bdi>
                </a>
              ),
              Paid: describeUses(link),
              'Asks for': (link.collectData ?? merchant?.collectData)?.fields
                .map(({ name }) => name)
                .join(', '),
              'Thank-you page': link.checkout?.successUrl,
              'Link id': <Id of={link.id} what="link id" />,
              Created: <Time at={link.createdAt} exact />,
            }}
          />
        </Panel>
        {payments.data.length > 0 && (
          <Panel title="Payments">
            <PaymentsTable project={project} page={payments} />
          </Panel>
        )}
      </>
    ),
  }
}

function LinkStatus({ link }: { link: PaymentLink }): JSX.Element {
  const status = statusOfLink(link)
  return <Status of={status === 'used_up' ? 'sold_out' : status} />
}

function describeUses({ uses, pendingUses, maxUses }: PaymentLink): string {
  const paid = maxUses === null ? grouped(uses) : `${grouped(uses)} of ${grouped(maxUses)}`
  return pendingUses > 0 ? `${paid}, and ${grouped(pendingUses)} processing` : paid
}
