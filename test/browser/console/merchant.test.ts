// A merchant who has a phone and no terminal.
import { readFileSync } from 'node:fs'
import type { Page } from 'playwright-core'
import { type Address, erc20Abi, getAddress, zeroAddress } from 'viem'
import { afterAll, expect, test } from 'vitest'
import { successBody } from '../../../devnet/api-request.ts'
import { launchChromium } from '../../support/chromium.ts'
import { openTransferShop, withdraw } from '../../support/deposits.ts'
import { newAddress } from '../../support/packs.ts'
import { type Json, openShop, payWallet, usdcOf } from '../../support/pay.ts'
import { readQrCode } from '../../support/qr-code.ts'
import { sharedStack, until } from '../../support/stack.ts'
import { moveStartBack, PERIOD } from '../../support/subscriptions.ts'
import { injectWallet, openPage, press, readPage, see } from '../pay/buyer.ts'
import { inspect } from './inspect.ts'
import { faultsOfPage } from './page-faults.ts'
import { confirm, follow, leave, newPhone, PHONE, row, rows, visit } from './visitor.ts'

const [stack, browser] = await Promise.all([sharedStack(), launchChromium()])
afterAll(() => browser.close())
const base = stack.chain(8453)
const timeout = 300_000

const homeOf = ({ id }) => `/console/projects/${id}`
const fill = (page: Page, label: string, text: string) => page.getByLabel(label, { exact: true }).fill(text)
const alertOf = (page: Page) => page.getByRole('alert').innerText()

async function joinAs(project: { id: string }, role: string): Promise<Page> {
  const invitation = await stack.request(`/admin/projects/${project.id}/invitations`, {
    token: stack.adminToken,
    body: { name: role, role },
  })
  const page = await newPhone(browser)
  await page.goto(successBody(invitation).url)
  await follow(page, 'button', 'Create a passkey and join')
  return page
}

async function open(page: Page, entry: string) {
  await page.getByRole('button', { name: 'Menu' }).click()
  await follow(page.getByRole('navigation', { name: 'Console' }), 'link', entry)
}

/** Moves a subscription's clock on by one period, and runs the cron until `periods` are paid. */
async function passPeriod({ secretKey: token }, id: string, payer: Address, periods: number) {
  const read = async () => successBody<Json>(await stack.request(`/v1/subscriptions/${id}`, { token }))
  await moveStartBack(base, payer, (await read()).agreement.id, PERIOD)
  await base.test.mine({ blocks: 2, interval: 0 })
  await until(
    async () => {
      await stack.sql('update subscriptions set due_at = 1 where id = ?', id)
      await stack.cron()
      return (await read()).paidPeriods === periods
    },
    { intervalMs: 400 },
  )
}

test("from an empty project to a paid link, a refund and a second period's charge", { timeout }, async () => {
  const [project, buyer] = await Promise.all([stack.createProject(), stack.fundedAccount({ chains: [8453] })])
  const payee = getAddress(newAddress())
  const owner = await joinAs(project, 'owner')
  await inspect(owner, 'first-run')
  await follow(owner, 'link', 'Set up your shop')
  await fill(owner, 'Shop name', 'Harbour Coffee')
  await inspect(owner, 'name')
  await follow(owner, 'button', 'Continue')
  await fill(owner, 'Payout address', payee)
  await owner.getByLabel('EURC on Base').check()
  await inspect(owner, 'payout')
  await follow(owner, 'button', 'Check the address')
  await inspect(owner, 'review')
  expect((await owner.locator('.address').textContent()).trim()).toBe(payee)
  await follow(owner, 'button', 'Save this address')
  expect(await stack.sql('select 1 from payouts where address = ?', payee.toLowerCase())).toEqual([])
  await follow(owner, 'button', 'Confirm with your passkey')

  await fill(owner, 'What it is for', 'Cupping class')
  await fill(owner, 'Price', '1,250')
  await owner.getByText('Limit, questions').click()
  await fill(owner, 'Limit on payments', '1')
  await owner.getByLabel('Email').check()
  await follow(owner, 'button', 'Create link')
  expect(await alertOf(owner)).toContain('thousands separator')
  await inspect(owner, 'new-link')
  await fill(owner, 'Price', '12,50')
  await follow(owner, 'button', 'Create link')
  await inspect(owner, 'link')
  expect(await owner.getByRole('alert').count()).toBe(0)

  const phone = await openPage(browser)
  await injectWallet(phone, buyer)
  await phone.goto(await owner.getByRole('link', { name: 'Print the QR code' }).getAttribute('href'))
  await inspect(phone, 'poster')
  await phone.emulateMedia({ media: 'print', colorScheme: 'dark' })
  expect(await phone.getByRole('button').count()).toBe(0)
  expect(await phone.evaluate(faultsOfPage, 375)).toEqual([])
  const url = await readQrCode(phone.getByRole('img', { name: /QR code/ }))
  await phone.emulateMedia({ media: 'screen' })
  await phone.goto(url)
  await inspect(phone, 'buyer')
  await follow(phone, 'button', 'Continue to payment')
  const checkout = phone.url()
  await press(phone, 'Pay with Test Wallet')
  await press(phone, 'Enter your details')
  const form = phone.frameLocator('#form')
  await form.getByLabel('Email').fill('buyer@example')
  await form.getByRole('button', { name: 'Continue' }).click()
  await form.getByText('Email must be an address such as').waitFor()
  await form.getByLabel('Email').fill('buyer@example.com')
  await form.getByRole('button', { name: 'Continue' }).click()
  await press(phone, 'Pay 12.50 USDC')
  await see(phone, 'Payment complete')
  expect(await usdcOf(base, payee)).toBe(12_500_000n)
  await phone.goto(await phone.getByRole('link', { name: /receipt/i }).evaluate((link) => link.href))
  expect(phone.url()).toBe(`${checkout}/receipt`)
  expect(await readPage(phone)).toMatch(/Harbour Coffee.*Cupping class.*12.50 USDC.*1 USDC = 1 USD.*0x\w{64}/)
  await inspect(phone, 'receipt')
  await phone.goto(url)
  await see(phone, 'This link is closed')

  await open(owner, 'Payment links')
  expect(await rows(owner).innerText()).toMatch(/Cupping class\s+Sold out.*1 of 1/s)
  await inspect(owner, 'links')
  await follow(owner, 'link', 'Cupping class')
  await follow(owner, 'link', 'Edit')
  await fill(owner, 'Price', '14')
  await fill(owner, 'Limit on payments', '2')
  await inspect(owner, 'edit-link')
  await follow(owner, 'button', 'Save changes')
  await phone.reload()
  await see(phone, '14.00 USD')
  await follow(owner, 'link', '12.50 USD')
  await inspect(owner, 'paid')
  await follow(owner, 'link', "Buyer's details")
  expect(await readPage(owner)).toContain('Email buyer@example.com')
  await inspect(owner, 'details')
  await owner.goBack()
  await follow(owner, 'link', 'Refund')
  await fill(owner, 'Amount in USD', '13')
  await owner.getByLabel('An address that you enter').check()
  await fill(owner, "Buyer's address", buyer.address)
  await follow(owner, 'button', 'Create refund')
  expect(await alertOf(owner)).toBe('Is more than the 12.50 USD that is left')
  await inspect(owner, 'refund')
  await fill(owner, 'Amount in USD', '5')
  await follow(owner, 'button', 'Create refund')
  expect(await readPage(owner)).toMatch(new RegExp(`Refund of 5.00 USDC.*${buyer.address}`))

  await open(owner, 'Subscriptions')
  await inspect(owner, 'no-subscriptions')
  await follow(owner, 'link', 'New subscription')
  await fill(owner, 'Customer', 'Table 4')
  await fill(owner, 'What it is for', 'Coffee club')
  await fill(owner, 'Price of each payment', '9')
  await owner.getByLabel('Currency').selectOption('EUR')
  await inspect(owner, 'new-subscription')
  await follow(owner, 'button', 'Create subscription')
  await inspect(owner, 'offer')
  expect(await owner.getByRole('alert').count()).toBe(0)
  await base.setBalances(buyer.address, { eurc: 20_000_000n })
  await phone.goto(await readQrCode(owner.getByRole('img', { name: /QR code/ })))
  await see(phone, 'at most €108.00 in total')
  await press(phone, 'Subscribe with Test Wallet')
  await press(phone, 'Subscribe and pay 9.00 EURC')
  await see(phone, 'Payment complete')

  await passPeriod(project, owner.url().split('/').at(-1), buyer.address, 2)
  await owner.reload()
  expect(await readPage(owner)).toMatch(/Paid 2 of 12.*Period 2 Succeeded.*Period 1 Succeeded/)
  const read = { address: base.eurc, abi: erc20Abi, functionName: 'balanceOf', args: [payee] } as const
  expect(await base.public.readContract(read)).toBe(18_000_000n)
  await inspect(owner, 'subscription')
  expect(await confirm(owner, 'Cancel subscription', 'Cancel subscription')).toBe(
    'The subscription is cancelled.',
  )
  await phone.goto(await owner.getByText(/^http.*subscriptions/).innerText())
  await see(phone, 'Cancelled')
  await follow(owner.locator('main'), 'link', /Subscriptions$/)
  expect(await rows(owner).innerText()).toMatch(/Table 4\s+Cancelled\s+9.00 EUR every 30 days\s+2 of 12/)
  await inspect(owner, 'subscriptions')

  await open(owner, 'Payments')
  const volume = () => owner.locator('.figures dd').first().innerText()
  expect(await volume()).toBe('18.00 EURC')
  await inspect(owner, 'two-tokens')
  await follow(owner, 'link', 'USDC')
  expect(await volume()).toBe('12.50 USDC')
})

test('a pack is made, sold with a voucher, edited, given away and paused', { timeout }, async () => {
  const [shop, buyer] = await Promise.all([openShop(stack), stack.fundedAccount({ chains: [8453] })])
  const page = await visit(browser, stack, `${homeOf(shop.project)}/packs`, PHONE)
  await inspect(page, 'no-packs')
  await follow(page, 'link', 'New pack')
  await fill(page, 'Name', 'Barista kit')
  await fill(page, 'What is in it', 'Apron\nGrinder')
  await fill(page, 'Price', '4.99')
  await fill(page, 'How many there are', '1')
  await page.getByLabel(/^Only those with a voucher/).check()
  await page.getByText('Picture, conditions').click()
  await inspect(page, 'new-pack')
  await follow(page, 'button', 'Create pack')
  const pack = page.url()

  await follow(page, 'link', 'Vouchers')
  for (const code of ['spare', 'winner']) {
    await page.getByRole('button', { name: 'New voucher' }).click()
    await fill(page, "Recipient's wallet address", buyer.address)
    await fill(page, 'Code', code)
    if (code === 'spare') await inspect(page, 'new-voucher')
    await follow(page, 'button', 'Give voucher')
  }
  await confirm(page, 'Revoke spare', 'Revoke voucher')
  await inspect(page, 'vouchers')
  await follow(page, 'button', 'Sell with winner')
  const paymentId = page.url().split('/').at(-1)
  await page.goto(pack)
  expect(await page.locator('.heading .badge').innerText()).toBe('All reserved')
  await payWallet(stack).pay(paymentId, buyer)
  expect(await usdcOf(base, shop.payee.address)).toBe(4_990_000n)

  await follow(page, 'link', 'Edit')
  await fill(page, 'Price', '0')
  await fill(page, 'How many there are', '')
  await page.getByLabel('Anyone').check()
  await follow(page, 'button', 'Save changes')
  await page.getByRole('button', { name: 'Issue', exact: true }).click()
  await fill(page, "Recipient's wallet address", newAddress())
  await fill(page, 'Quantity', '3')
  await inspect(page, 'issue')
  await follow(page, 'button', 'Issue pack')
  await follow(page, 'button', 'Pause')
  expect(await readPage(page)).toMatch(/Paused.*Issued 4.*Apron, Grinder.*Issued 3 Free.*Issued 1 4.99 USDC/)
  await inspect(page, 'sold-pack')
})

test('a wrong payout address is refused, and a doubtful one needs a second yes', { timeout }, async () => {
  const shop = await openShop(stack, [8453], { acceptTransfers: true })
  const asset = `eip155:8453/erc20:${base.usdc}`
  const deposit = successBody(
    await payWallet(stack).call(await shop.create(), '/transfer', { body: { asset } }),
  )
  const [safe, token] = [newAddress(), newAddress()]
  await stack.chain(10).test.setCode({ address: safe, bytecode: '0x00' })
  await base.test.setCode({ address: token, bytecode: await base.public.getCode({ address: base.usdc }) })
  const page = await visit(browser, stack, `${homeOf(shop.project)}/merchants`, PHONE)
  await inspect(page, 'merchants')
  await follow(page, 'link', 'Harbour Coffee')
  await follow(page, 'link', 'Set an address')
  const check = async (address: string) => {
    await fill(page, 'Payout address', address)
    await leave(page, () => page.keyboard.press('Enter'))
    return alertOf(page)
  }
  expect(await check('0xab16a96D359eC26a11e2C2b3d8f8B8942d5BfcdB')).toContain('mistyped')
  expect(await check(zeroAddress)).toContain('zero address')
  expect(await check(stack.chain(137).usdc)).toContain("token's contract")
  expect(await check(token)).toContain("token's contract on Base")
  expect(await check(deposit.address)).toContain('deposit address')
  expect(await check(safe)).toContain('a contract on OP Mainnet, but is empty on Base')
  await inspect(page, 'doubt')

  const saved = async () =>
    (await shop.api(`/v1/merchants/${shop.merchantId}/settlements/crypto`)).body.settlements
  await page.getByRole('checkbox').evaluate((box) => box.removeAttribute('required'))
  await follow(page, 'button', 'Save this address')
  expect((await saved())[0].destination).toContain(shop.payee.address)
  await page.getByRole('checkbox').focus()
  for (const key of ['Space', 'Tab']) await page.keyboard.press(key)
  await leave(page, () => page.keyboard.press('Enter'))
  expect((await saved())[0].destination).toContain(getAddress(safe))

  await fill(page, 'Tolerance in percent', '1,5')
  await page.getByLabel(/^Wallets only/).check()
  await follow(page, 'button', 'Save')
  await inspect(page, 'merchant')
  expect((await shop.api(`/v1/merchants/${shop.merchantId}`)).body).toMatchObject({
    acceptTransfers: false,
    tolerancePercent: 1.5,
  })
  await confirm(page, 'Remove USDC on Base', 'Remove address')
  expect(await saved()).toEqual([])
})

test('finance sends an invoice, decides on transfers and exports, but cannot change a payout', {
  timeout,
}, async () => {
  const shop = await openShop(stack, [8453], { acceptTransfers: true })
  const [page, sender] = await Promise.all([
    joinAs(shop.project, 'finance'),
    stack.fundedAccount({ chains: [8453] }),
  ])
  const home = new URL(homeOf(shop.project), page.url()).href
  await page.goto(`${home}/new-payment`)
  await fill(page, 'Amount', '€12.50')
  await page.getByLabel('Currency').selectOption('EUR')
  await fill(page, 'Reference', 'INV-7')
  await fill(page, 'Due date', await page.getByLabel('Due date').getAttribute('max'))
  await inspect(page, 'new-payment')
  await follow(page, 'button', 'Create payment')
  await inspect(page, 'invoice')
  const invoice = page.url().split('/').at(-1)
  expect((await shop.read(invoice)).expiresAt - Date.now() / 1000).toBeGreaterThan(89 * 86_400)

  const send = async (id: string, value: bigint, exception: string) => {
    const body = { asset: `eip155:8453/erc20:${base.usdc}` }
    const { address } = successBody(await payWallet(stack).call(id, '/transfer', { body }))
    const transfer = { address: base.usdc, abi: erc20Abi, functionName: 'transfer', args: [address, value] }
    await base.write({ ...transfer, from: sender.address })
    await until(async () => (await shop.read(id)).exception === exception, { timeoutMs: 120_000 })
  }
  const [generous, careless] = await Promise.all(
    ['tip', 'twice'].map((referenceId) => shop.create({ referenceId })),
  )
  await Promise.all([
    send(invoice, 12_000_000n, 'underpaid'),
    send(generous, 13_000_000n, 'overpaid'),
    send(careless, 25_000_000n, 'overpaid'),
  ])
  await open(page, 'Payments')
  expect(await row(page, 'INV-7').innerText()).toContain('Underpaid')
  await inspect(page, 'payments')
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Export CSV').click()])
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/,exception,.*INV-7.*,underpaid,/s)
  await follow(page, 'link', '3 payments need a decision')
  await inspect(page, 'decisions')
  expect(await row(page, 'INV-7').innerText()).toContain('12.00 USDC (worth 9.60 EUR)')
  await confirm(row(page, 'INV-7'), /^Accept/, 'Accept as paid')
  expect((await shop.read(invoice)).status).toBe('succeeded')
  await confirm(row(page, 'tip'), /^Keep/, 'Keep the money')
  await follow(page, 'link', '12.50 USD')
  await inspect(page, 'overpaid')
  await follow(page, 'link', 'Refund')
  expect(await page.getByLabel('Amount in USDC').inputValue()).toBe('12.5')
  await follow(page, 'button', 'Create refund')
  expect(await page.locator('.secret code').innerText()).toMatch(/\/pay\/pay_\w+\/address\/\w+$/)
  await page.goto(`${home}/decisions`)
  expect(await readPage(page)).toContain('Nothing to decide')
  await page.goto(`${stack.url}/pay/${invoice}/receipt`)
  expect(await readPage(page)).toMatch(/12.50 EUR.*INV-7.*12.00 USDC.*Short, and accepted 2.90 EUR.*0x\w{64}/)

  const merchant = `${home}/merchants/${shop.merchantId}`
  await page.goto(merchant)
  expect(await readPage(page)).toContain(shop.payee.address)
  expect(await readPage(page)).not.toMatch(/Set an address|Remove|Delete|Edit|Save/)
  const statuses = await page.evaluate(
    async ({ merchant, address }) => {
      const csrf = document.querySelector<HTMLInputElement>('[name=csrf]').value
      const body = new URLSearchParams({ csrf, address, assets: 'USDC@8453' })
      const paths = ['/payouts', '/payouts/check', '/payouts/remove', '/delete']
      return Promise.all(
        paths.map(async (path) => (await fetch(merchant + path, { method: 'POST', body })).status),
      )
    },
    { merchant, address: sender.address },
  )
  expect(statuses).toEqual([403, 403, 403, 403])
  expect((await page.goto(`${merchant}/payouts`)).status()).toBe(403)
})

test('a USDT refund that was sent from an exchange is finished by naming its transaction', {
  timeout,
}, async () => {
  const shop = await openTransferShop(stack, 1, ['usdt'])
  const { id, address, value } = await shop.open({}, 'usdt')
  await withdraw(shop.chain, address, value, { coin: 'usdt' })
  await shop.when(id, ({ status }) => status === 'succeeded')
  const buyer = newAddress()
  const { refundPaymentId, gatewayUrl } = successBody(await shop.refund(id, { to: `eip155:1:${buyer}` }))
  const short = await withdraw(shop.chain, buyer, 12_000_000n, { coin: 'usdt' })
  const exact = await withdraw(shop.chain, buyer, value, { coin: 'usdt' })
  await shop.chain.test.mine({ blocks: 3, interval: 0 })

  const page = await visit(browser, stack, `${homeOf(shop.project)}/payments/${refundPaymentId}`, PHONE)
  await press(page, 'Already sent')
  const name = async (txHash: string) => {
    await fill(page, 'Transaction hash', txHash)
    await follow(page, 'button', 'Check the transaction')
    return readPage(page)
  }
  expect(await name(`0x${'11'.repeat(32)}`)).toContain('is unknown to the nodes of Ethereum')
  await until(async () => (await name(short)).includes('Must send exactly 12.50 USDT'))
  await inspect(page, 'already-sent')
  await until(async () => (await name(exact)).includes('the refund has succeeded'))
  await page.goto(gatewayUrl)
  await see(page, 'Refund complete')
})
