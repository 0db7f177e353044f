// The forms for a new payment, and for a new or changed payment link.
import type { JSX } from 'hono/jsx/jsx-runtime'
import type { DataField } from '../../db/pay.ts'
import type { PaymentLink } from '../../pay/links/uses.ts'
import type { Merchant } from '../../pay/merchants/merchants.ts'
import { currencyOf, denominationOf, inWholeUnits } from '../../pay/payment/amounts.ts'
import { MAX_INVOICE_LIFETIME } from '../../pay/payment/payments.ts'
import { pricedCurrencies } from '../../pay/payment/sales.ts'
import type { Project } from '../../projects/projects.ts'
import { isoTime, unixNow } from '../../runtime/clock.ts'
import { describePrice } from '../payment-link.tsx'
import { Steps } from './first-run.tsx'
import { projectPath } from './format.ts'
import { Field, Form, Options, Select } from './forms.tsx'
import { Panel } from './parts.tsx'
import { type Screen, useVisit } from './visit.ts'

/** The questions that a link's form offers. */
export const BUYER_FIELDS: DataField[] = [
  { id: 'fullName', name: 'Full name', type: 'text', required: true },
  { id: 'email', name: 'Email', type: 'email', required: true },
  { id: 'phone', name: 'Phone', type: 'text', required: true },
  { id: 'address', name: 'Delivery address', type: 'text', required: true },
]

export function newPaymentScreen(project: Project, merchants: Merchant[]): Screen {
  const dayIn = (seconds: number): string => isoTime(unixNow() + seconds).slice(0, 10)
  return {
    title: 'New payment or invoice',
    parent: { title: 'Payments', href: projectPath(project, 'payments') },
    body: (
      <Panel>
        <Form action={projectPath(project, 'payments')} once>
          <MerchantField merchants={merchants} />
          <div class="pair">
            <Field name="amount" label="Amount" inputmode="decimal" required />
            <CurrencyField />
          </div>
          <Field name="description" label="Description" hint="Optional. The buyer sees it." />
          <Field
            name="reference"
            label="Reference"
            hint="Optional. Your order or invoice number, shown on the receipt."
          />
          <Field
            name="due"
            label="Due date"
            type="date"
            min={dayIn(0)}
            max={dayIn(MAX_INVOICE_LIFETIME)}
            hint="For an invoice. It can be paid until that day ends in UTC, and for 90 days at most. Without a date, the payment is open for an hour."
          />
          <button type="submit">Create payment</button>
        </Form>
      </Panel>
    ),
  }
}

export function newLinkScreen(project: Project, merchants: Merchant[], isFirstRun: boolean): Screen {
  return {
    title: 'New payment link',
    parent: { title: 'Payment links', href: projectPath(project, 'payment-links') },
    body: (
      <>
        {isFirstRun && <Steps at="link" />}
        <Panel>
          <Form action={projectPath(project, 'payment-links')} once>
            <MerchantField merchants={merchants} />
            <Field name="description" label="What it is for" required hint="The buyer sees it." />
            <PriceFields />
            <LinkOptions />
            <button type="submit">Create link</button>
          </Form>
        </Panel>
      </>
    ),
  }
}

export function editLinkScreen(env: object, project: Project, link: PaymentLink): Screen {
  const path = projectPath(project, `payment-links/${link.id}`)
  return {
    title: 'Edit link',
    section: 'Payment links',
    parent: { title: describePrice(env, link), href: path },
    body: (
      <Panel>
        <Form action={path}>
          <Field
            name="description"
            label="What it is for"
            value={link.description}
            {...(link.description.includes('\n') && { rows: 4 })}
            required
            hint="The buyer sees it."
          />
          <PriceFields link={link} />
          <ChangedLimit link={link} />
          <ThankYouField value={link.checkout?.successUrl} />
          <p class="muted">
            The QR code stays the same, so correct any price that is printed beside it. A buyer who has
            already started keeps the old price, for up to an hour.
          </p>
          <button type="submit">Save changes</button>
        </Form>
      </Panel>
    ),
  }
}

/** None can be added, but a form from before the limit was removed needs a place for its refusal. */
function ChangedLimit({ link: { maxUses } }: { link: PaymentLink }): JSX.Element | null {
  if (maxUses === null && useVisit().rejection?.field !== 'maxUses') return null
  return (
    <Field
      name="maxUses"
      label="Limit on payments"
      inputmode="numeric"
      value={String(maxUses ?? '')}
      hint="It counts those already made. Emptying it removes the limit for good."
    />
  )
}

function PriceFields({ link }: { link?: PaymentLink }): JSX.Element {
  const { env } = useVisit()
  const typed = (value: string | null | undefined): string | undefined =>
    link && value ? inWholeUnits(env, { unit: link.unit, value }) : undefined
  const currency = link && currencyOf(link.unit)
  // The API can price a link in a token, which the list of currencies does not have.
  const token = link && !currency ? ` in ${denominationOf(env, link.unit).symbol}` : ''
  return (
    <>
      <Options
        name="pricing"
        label="Who sets the price"
        of={[
          { value: 'fixed', label: 'You do' },
          { value: 'open', label: 'The buyer does', hint: 'For tips, donations or a till.' },
        ]}
        chosen={[link?.value === null ? 'open' : 'fixed']}
      />
      <div class="pair">
        <div class="if-fixed">
          <Field name="amount" label={`Price${token}`} inputmode="decimal" value={typed(link?.value)} />
        </div>
        <div class="if-open stack">
          <Field
            name="minAmount"
            label={`Minimum${token}`}
            inputmode="decimal"
            placeholder="1"
            value={typed(link?.minValue)}
          />
          <Field
            name="maxAmount"
            label={`Maximum${token}`}
            inputmode="decimal"
            placeholder="None"
            value={typed(link?.maxValue)}
          />
        </div>
        {!token && <CurrencyField chosen={currency} />}
      </div>
    </>
  )
}

function ThankYouField({ value }: { value?: string | undefined }): JSX.Element {
  return (
    <Field
      name="successUrl"
      label="Thank-you page"
      inputmode="url"
      placeholder="https://"
      value={value}
      hint="Where the buyer goes after paying."
    />
  )
}

/** Folded away, unless the form was refused: the field at fault may be among them. */
function LinkOptions(): JSX.Element {
  return (
    <details class="more" open={useVisit().rejection !== undefined}>
      <summary>Limit, questions and thank-you page</summary>
      <div class="stack">
        <Field
          name="maxUses"
          label="Limit on payments"
          inputmode="numeric"
          placeholder="None"
          hint="The link closes after this many. With a limit or questions, buyers need a wallet and cannot pay from an exchange."
        />
        <Options
          name="fields"
          label="Ask the buyer for"
          many
          grid
          of={BUYER_FIELDS.map(({ id, name }) => ({ value: id, label: name }))}
          chosen={[]}
        />
        <Field name="question" label="A question of your own" placeholder="Which size?" />
        <ThankYouField />
      </div>
    </details>
  )
}

export function MerchantField({ merchants }: { merchants: Merchant[] }): JSX.Element {
  if (merchants.length === 1) return <input type="hidden" name="merchantId" value={merchants[0]?.id} />
  return (
    <Select
      name="merchantId"
      label="Merchant"
      of={merchants.map(({ id, name }) => ({ value: id, label: name }))}
    />
  )
}

function CurrencyField({ chosen = 'USD' }: { chosen?: string | undefined }): JSX.Element {
  const codes = pricedCurrencies(useVisit().env)
  return (
    <Select
      name="currency"
      label="Currency"
      chosen={chosen}
      of={codes.map((code) => ({ value: code, label: code }))}
    />
  )
}
