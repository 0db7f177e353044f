// The screens of a project's merchants.
import type { JSX } from 'hono/jsx/jsx-runtime'
import { getAddress } from 'viem'
import { findChain } from '../../chains/registry/registry.ts'
import { findAsset, isSignable, tokenDenomination } from '../../pay/asset.ts'
import type { Merchant, MerchantPayout } from '../../pay/merchants/merchants.ts'
import type { Project } from '../../projects/projects.ts'
import { Steps } from './first-run.tsx'
import { projectPath } from './format.ts'
import { Dialog, Field, Form, Options } from './forms.tsx'
import { Empty, Facts, LinkButton, Nothing, Panel } from './parts.tsx'
import { Table } from './table.tsx'
import { Id, Network, None, Text, Time } from './values.tsx'
import { type Paged, type Screen, useVisit } from './visit.ts'

export function merchantPath({ id, projectId }: Merchant, page = ''): string {
  return projectPath({ id: projectId }, `merchants/${id}${page}`)
}

export function merchantsScreen(project: Project, { data, nextCursor }: Paged<Merchant>): Screen {
  return {
    title: 'Merchants',
    actions: <LinkButton href={projectPath(project, 'new-merchant')} text="New merchant" primary />,
    body: (
      <Panel>
        {data.length === 0 ? (
          <Nothing what="merchants">
            <Empty icon="merchants" title="No merchants yet">
              <p>A merchant is a shop: the name that buyers see, and the addresses at which it is paid.</p>
            </Empty>
          </Nothing>
        ) : (
          <Table<Merchant>
            label="Merchants"
            rows={data}
            nextCursor={nextCursor}
            href={(merchant) => merchantPath(merchant)}
            columns={[
              { title: 'Name', cell: ({ name }) => <Text of={name} /> },
              { title: 'Email', cell: ({ email }) => (email ? <Text of={email} /> : <None />) },
              { title: 'Created (UTC)', kind: 'number', cell: ({ createdAt }) => <Time at={createdAt} /> },
            ]}
          />
        )}
      </Panel>
    ),
  }
}

export function newMerchantScreen(project: Project, isFirstRun: boolean): Screen {
  return {
    title: isFirstRun ? 'Name your shop' : 'New merchant',
    parent: { title: 'Merchants', href: projectPath(project, 'merchants') },
    body: (
      <>
        {isFirstRun && <Steps at="name" />}
        <Panel>
          <Form action={projectPath(project, 'merchants')} once>
            <NameField value={isFirstRun ? project.name : ''} />
            <button type="submit">Continue</button>
          </Form>
        </Panel>
      </>
    ),
  }
}

export function merchantScreen(project: Project, merchant: Merchant, payouts: MerchantPayout[]): Screen {
  return {
    title: merchant.name,
    parent: { title: 'Merchants', href: projectPath(project, 'merchants') },
    actions: (
      <>
        <Dialog action={merchantPath(merchant)} opener="Edit" title="Edit the merchant" submit="Save changes">
          <NameField value={merchant.name} />
          <Field
            name="email"
            label="Email"
            value={merchant.email ?? ''}
            hint="Optional. For your own records."
          />
          <Field
            name="iconUrl"
            label="Logo URL"
            value={merchant.iconUrl ?? ''}
            inputmode="url"
            hint="Optional. An https address of a square image."
          />
        </Dialog>
        <Dialog
          action={merchantPath(merchant, '/delete')}
          opener="Delete"
          look="danger"
          title="Delete this merchant?"
          submit="Delete merchant"
        >
          <p>
            Its payment links stop working, and its subscriptions are cancelled. Its payments stay, and the
            open ones can still be paid.
          </p>
        </Dialog>
      </>
    ),
    body: (
      <>
        <NotOffered merchant={merchant} payouts={payouts} />
        <Panel
          title="Payout addresses"
          note="Buyers can pay in these tokens, on these networks."
          actions={<LinkButton href={merchantPath(merchant, '/payouts')} text="Set an address" />}
        >
          {payouts.length === 0 ? (
            <Empty icon="payments" title="No payout address yet">
              <p>Nobody can pay this merchant until an owner of the project sets one.</p>
            </Empty>
          ) : (
            <Payouts merchant={merchant} payouts={payouts} />
          )}
        </Panel>
        <Transfers merchant={merchant} />
        <Panel title="Details">
          <Facts
            of={{
              'Merchant id': <Id of={merchant.id} what="merchant id" />,
              Email: merchant.email,
              'Plain transfers': merchant.acceptTransfers
                ? `Taken, with a tolerance of ${merchant.tolerancePercent}%`
                : 'Not taken',
              'Asks buyers for': merchant.collectData?.fields.map(({ name }) => name).join(', '),
              Created: <Time at={merchant.createdAt} exact />,
            }}
          />
        </Panel>
      </>
    ),
  }
}

function NotOffered({
  merchant,
  payouts,
}: {
  merchant: Merchant
  payouts: MerchantPayout[]
}): JSX.Element | null {
  const { env } = useVisit()
  const assets = payouts.flatMap((payout) => findAsset(env, payout) ?? [])
  const symbols = new Set(assets.filter((asset) => !isSignable(asset)).map(({ symbol }) => symbol))
  if (merchant.acceptTransfers || symbols.size === 0) return null
  return (
    <p class="notice warn">
      Buyers are not offered {[...symbols].join(' or ')}, which needs a plain transfer. To take it, choose
      "Wallets and plain transfers" under Ways to pay.
    </p>
  )
}

function NameField({ value }: { value: string }): JSX.Element {
  return <Field name="name" label="Shop name" value={value} required hint="Buyers see it when they pay." />
}

function Transfers({ merchant }: { merchant: Merchant }): JSX.Element | null {
  const action = merchantPath(merchant, '/transfers')
  if (!useVisit().allows('post', action)) return null
  return (
    <Panel title="Ways to pay" note="For payments that are created from now on.">
      <Form action={action}>
        <Options
          name="acceptTransfers"
          label="Buyers pay with"
          of={[
            { value: 'false', label: 'Wallets only', hint: 'The buyer signs for the exact amount.' },
            {
              value: 'true',
              label: 'Wallets and plain transfers',
              hint: 'Each payment also has an address to send to, as from an exchange. Now and then one needs your decision.',
            },
          ]}
          chosen={[String(merchant.acceptTransfers)]}
        />
        <Field
          name="tolerancePercent"
          label="Tolerance in percent"
          inputmode="decimal"
          value={String(merchant.tolerancePercent)}
          hint="A transfer that is short by no more than this, as after an exchange's fee, still pays."
        />
        <button type="submit">Save</button>
      </Form>
    </Panel>
  )
}

function Payouts({ merchant, payouts }: { merchant: Merchant; payouts: MerchantPayout[] }): JSX.Element {
  const { env } = useVisit()
  const symbolOf = ({ chainId, token }: MerchantPayout): string =>
    tokenDenomination(env, chainId, token).symbol
  return (
    <Table<MerchantPayout>
      label="Payout addresses"
      rows={payouts}
      columns={[
        {
          title: 'Token',
          cell: (payout) => (
            <>
              {symbolOf(payout)} on <Network id={payout.chainId} />
            </>
          ),
        },
        {
          title: 'Address',
          kind: 'text',
          cell: ({ address }) => <Id of={getAddress(address)} what="address" />,
        },
        {
          title: 'Actions',
          kind: 'actions',
          cell: (payout) => (
            <Dialog
              action={merchantPath(merchant, '/payouts/remove')}
              opener="Remove"
              about={`${symbolOf(payout)} on ${findChain(env, payout.chainId)?.name ?? payout.chainId}`}
              look="danger"
              title={`Stop taking ${symbolOf(payout)} on this network?`}
              submit="Remove address"
            >
              <input type="hidden" name="network" value={payout.chainId} />
              <input type="hidden" name="token" value={payout.token} />
              <p>New payments no longer offer it. Those that are open keep this address.</p>
            </Dialog>
          ),
        },
      ]}
    />
  )
}
