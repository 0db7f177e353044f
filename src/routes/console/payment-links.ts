// Console routes for payment links.
import * as z from 'zod'
import type { Database } from '../../db/database.ts'
import type { DataField } from '../../db/pay.ts'
import { notReadyScreen } from '../../pages/console/first-run.tsx'
import { projectPath } from '../../pages/console/format.ts'
import { linkScreen, linksScreen } from '../../pages/console/payment-links.tsx'
import { BUYER_FIELDS, editLinkScreen, newLinkScreen } from '../../pages/console/sale-forms.tsx'
import type { Screen } from '../../pages/console/visit.ts'
import { findLinkWarnings } from '../../pay/checkout/readiness.ts'
import { editLink, type LinkEdit } from '../../pay/links/edit.ts'
import { getLink, listLinks, type NewLink, type Price, planLink, switchLink } from '../../pay/links/links.ts'
import type { PaymentLink } from '../../pay/links/uses.ts'
import { findMerchant, getMerchant } from '../../pay/merchants/merchants.ts'
import { listPayableMerchants } from '../../pay/merchants/payable.ts'
import { parseTypedAmount } from '../../pay/payment/typed-amount.ts'
import type { PaymentFilter } from '../../pay/reports/filter.ts'
import { listPayments } from '../../pay/reports/list.ts'
import type { Project } from '../../projects/projects.ts'
import { flag } from '../../runtime/input.ts'
import { publicOrigin } from '../../runtime/server.ts'
import { pageQuery, toPage } from '../paging.ts'
import { Link, storedText } from '../pay/merchant-input.ts'
import { MaxUses } from '../pay/payment-links.ts'
import { ConsoleApi, PAGE_SIZE } from './console-api.ts'
import { blankAsNull, entries } from './fields.ts'
import {
  createOnce,
  findNextStep,
  isFirstRun,
  MERCHANTS_IN_FORM,
  NEWEST_FIRST,
  optionalText,
  saleFields,
  typedAmount,
} from './shop.ts'

export const paymentLinksApi = new ConsoleApi()

const LinkForm = z.object({
  ...saleFields,
  description: storedText(1000).meta({ description: 'What it is for.' }),
  pricing: z.enum(['fixed', 'open']).meta({ description: '`open`: the buyer enters the price.' }),
  amount: typedAmount,
  minAmount: typedAmount,
  maxAmount: typedAmount,
  maxUses: blankAsNull(MaxUses).meta({
    description: 'How often it can be paid.',
  }),
  fields: entries(z.array(z.enum(BUYER_FIELDS.map(({ id }) => id)))).meta({
    description: 'What to ask the buyer for.',
  }),
  question: optionalText(100, 'A further question.'),
  successUrl: blankAsNull(Link).meta({ description: 'Where the buyer goes after paying.' }),
})

const EditForm = LinkForm.omit({ once: true, merchantId: true, fields: true, question: true }).extend({
  currency: saleFields.currency.optional().meta({ description: "ISO 4217. Default: the link's unit." }),
})

function pricesOf(
  env: object,
  unit: string,
  form: z.output<typeof EditForm>,
): Pick<NewLink, 'amount' | 'minAmount' | 'maxAmount'> {
  const price = (field: 'amount' | 'minAmount' | 'maxAmount', text = form[field]): Price => ({
    unit,
    value: parseTypedAmount(env, unit, text, field),
  })
  if (form.pricing === 'fixed') return { amount: price('amount') }
  return {
    amount: null,
    minAmount: price('minAmount', form.minAmount.trim() || '1'),
    maxAmount: form.maxAmount.trim() ? price('maxAmount') : null,
  }
}

function linkOf(env: object, form: z.output<typeof LinkForm>): NewLink {
  const fields: DataField[] = BUYER_FIELDS.filter(({ id }) => form.fields.includes(id))
  if (form.question) fields.push({ id: 'answer', name: form.question, type: 'text', required: true })
  return {
    description: form.description,
    maxUses: form.maxUses,
    collectData: fields.length > 0 ? { fields } : null,
    checkout: form.successUrl ? { successUrl: form.successUrl } : null,
    ...pricesOf(env, `iso4217/${form.currency}`, form),
  }
}

function editOf(env: object, link: PaymentLink, form: z.output<typeof EditForm>): LinkEdit {
  const { description, maxUses, currency } = form
  const successUrl = form.successUrl ?? undefined
  return {
    // The form has no field for the other links that the API can set, so they are kept.
    checkout: successUrl === link.checkout?.successUrl ? undefined : { ...link.checkout, successUrl },
    // A text area sends each line break as CRLF.
    description: description.replaceAll('\r\n', '\n'),
    maxUses,
    ...pricesOf(env, currency ? `iso4217/${currency}` : link.unit, form),
  }
}

async function showEdit(input: {
  env: Env
  db: Database
  project: Project
  params: { id: string }
}): Promise<Screen> {
  const { env, db, project, params } = input
  return editLinkScreen(env, project, await getLink(db, params.id, project.id))
}

async function showNew({ db, project }: { db: Database; project: Project }): Promise<Screen> {
  const merchants = await listPayableMerchants(db, project.id, MERCHANTS_IN_FORM)
  if (merchants.length > 0) return newLinkScreen(project, merchants, await isFirstRun(db, project))
  return notReadyScreen(project, await findNextStep(db, project), 'New payment link', 'Payment links')
}

paymentLinksApi.page(
  {
    path: '/console/projects/{projectId}/payment-links',
    operationId: 'consoleShowPaymentLinks',
    summary: 'Show payment links',
    scope: 'read',
    query: z.object({ cursor: pageQuery.cursor }),
  },
  async ({ db, project, query }) => {
    const links = await listLinks(db, project.id, PAGE_SIZE + 1, query.cursor)
    return linksScreen(
      project,
      toPage(links, PAGE_SIZE, ({ id }) => id),
    )
  },
)

paymentLinksApi.page(
  {
    path: '/console/projects/{projectId}/new-link',
    operationId: 'consoleShowNewPaymentLink',
    summary: 'Show the form for a new payment link',
    scope: 'payments',
  },
  showNew,
)

paymentLinksApi.action(
  {
    path: '/console/projects/{projectId}/payment-links',
    operationId: 'consoleCreatePaymentLink',
    summary: 'Create a payment link',
    scope: 'payments',
    form: LinkForm,
    example: {
      merchantId: 'mrch_2b4d6f8a0c1e3a5c7e9b1d3f5a7c9e0b',
      description: 'Cupping class',
      pricing: 'fixed',
      amount: '12.50',
      currency: 'USD',
      maxUses: 20,
      fields: 'fullName, email',
      question: 'Which day?',
      successUrl: 'https://shop.example.com/thanks',
    },
    redraw: showNew,
  },
  async (input) => {
    const { env, db, project, actor, form } = input
    const id = await createOnce(input, async () => {
      const merchant = await getMerchant(db, project.id, form.merchantId)
      const { link, change } = await planLink(env, db, merchant, linkOf(env, form), actor)
      return { id: link.id, change }
    })
    return { text: 'The link is created.', to: projectPath(project, `payment-links/${id}`) }
  },
)

paymentLinksApi.page(
  {
    path: '/console/projects/{projectId}/payment-links/{id}',
    operationId: 'consoleShowPaymentLink',
    summary: 'Show a payment link, its QR code and its payments',
    scope: 'read',
    query: z.object({ cursor: pageQuery.cursor }),
  },
  async ({ c, env, db, project, params, query }) => {
    const link = await getLink(db, params.id, project.id)
    const merchant = await findMerchant(db, project.id, link.merchantId)
    const paid: PaymentFilter = {
      projectId: project.id,
      exactReferenceId: link.id,
      statuses: ['processing', 'succeeded', 'failed'],
    }
    const [warnings, payments] = await Promise.all([
      merchant && link.active ? findLinkWarnings(env, db, link, merchant) : [],
      listPayments(db, paid, NEWEST_FIRST, PAGE_SIZE + 1, query.cursor),
    ])
    return linkScreen(env, project, {
      link,
      merchant,
      warnings,
      origin: publicOrigin(env, c.req.raw),
      payments: toPage(payments, PAGE_SIZE, ({ id }) => id),
    })
  },
)

paymentLinksApi.page(
  {
    path: '/console/projects/{projectId}/payment-links/{id}/edit',
    operationId: 'consoleShowPaymentLinkForm',
    summary: 'Show the form that changes a payment link',
    scope: 'payments',
  },
  showEdit,
)

paymentLinksApi.action(
  {
    path: '/console/projects/{projectId}/payment-links/{id}',
    operationId: 'consoleEditPaymentLink',
    summary: 'Change a payment link',
    scope: 'payments',
    form: EditForm,
    example: {
      description: 'Cupping class',
      pricing: 'fixed',
      amount: '14',
      currency: 'USD',
      maxUses: 30,
      successUrl: 'https://shop.example.com/thanks',
    },
    redraw: showEdit,
  },
  async ({ env, db, project, actor, params, form }) => {
    const link = await getLink(db, params.id, project.id)
    await editLink(env, db, link, editOf(env, link, form), actor)
    const text = 'The link is saved. Its address and QR code are the same.'
    return { text, to: projectPath(project, `payment-links/${link.id}`) }
  },
)

paymentLinksApi.action(
  {
    path: '/console/projects/{projectId}/payment-links/{id}/active',
    operationId: 'consoleSwitchPaymentLink',
    summary: 'Switch a payment link off or on',
    scope: 'payments',
    form: z.object({ active: flag().meta({ description: 'Whether it takes payments.' }) }),
    example: { active: true },
  },
  async ({ db, project, actor, params, form }) => {
    await switchLink(db, await getLink(db, params.id, project.id), form.active, actor)
    return { text: `The link is switched ${form.active ? 'on' : 'off'}.` }
  },
)
