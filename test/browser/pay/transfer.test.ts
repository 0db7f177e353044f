import { parse } from 'eth-url-parser'
import { createWalletClient, erc20Abi, http, parseEther } from 'viem'
import { afterAll, expect, test } from 'vitest'
import { launchChromium } from '../../support/chromium.ts'
import { openTransferShop, withdraw } from '../../support/deposits.ts'
import { payWallet } from '../../support/pay.ts'
import { readQrCode } from '../../support/qr-code.ts'
import { sharedStack, until } from '../../support/stack.ts'
import { DESKTOP, decline, injectWallet, inspect, openPage, press, readPage, see } from './buyer.ts'

const EXCHANGE = 'Send from an exchange or any wallet'
const SEND = 'eth_sendTransaction'
const [stack, browser] = await Promise.all([sharedStack(), launchChromium()])
afterAll(() => browser.close())

const addressOn = (page) => readQrCode(page.getByRole('img', { name: 'QR code of the address' }))
const usdtOf = (address) =>
  stack.chain(1).public.readContract({
    address: stack.chain(1).usdt,
    abi: erc20Abi,
    functionName: 'balanceOf',
    args: [address],
  })

/** A wallet on Ethereum that also sends transactions. */
async function injectSender(page, account) {
  const wallet = await injectWallet(page, account)
  const client = createWalletClient({ account, transport: http(stack.chains['eip155:1'].rpcUrl) })
  wallet.methods[SEND] = ([{ to, data, chainId }]) => {
    if (Number(chainId) !== wallet.chainId) throw { code: -32602, message: 'Wrong chain' }
    // With a gas limit of its own, it also sends a transfer that will revert.
    return client.sendTransaction({ to, data, gas: 100_000n, chain: null })
  }
  return wallet
}

test('from an exchange: the codes hold the right transfer, a short one leaves a rest, and too much is flagged', async () => {
  const [shop, page] = await Promise.all([openTransferShop(stack, 1, ['usdt', 'eurc']), openPage(browser)])
  const checkout = { successUrl: `${stack.url}/health` }
  const { gatewayUrl, paymentId } = (await shop.post({ checkout })).body
  await page.goto(gatewayUrl)
  await see(page, EXCHANGE, 'transfer-ways')
  await press(page, EXCHANGE)
  await see(page, 'What will you send?', 'transfer-choice')
  await press(page, 'USDT on Ethereum')
  await see(page, 'Send exactly', 'transfer-address')
  expect(await readPage(page)).toContain('Send exactly 12.50 USDT on Ethereum 1 USDT = 1 USD')
  const { address } = (await shop.ask(paymentId, 'usdt')).body
  expect(await addressOn(page)).toBe(address)
  expect(
    await page
      .locator('#instructions [data-copy]')
      .evaluateAll((all) => all.map(({ dataset }) => dataset.copy)),
  ).toEqual([address, '12.50'])

  const readRequest = async () => {
    await press(page, 'MetaMask')
    const request = parse(await readQrCode(page.getByRole('img', { name: 'QR code with the token' })))
    return { ...request, target_address: request.target_address.toLowerCase() }
  }
  const request = {
    scheme: 'ethereum',
    target_address: shop.chain.usdt.toLowerCase(),
    chain_id: '1',
    function_name: 'transfer',
  }
  expect(await readRequest()).toEqual({ ...request, parameters: { address, uint256: '12500000' } })
  await inspect(page, 'transfer-eip681')

  await withdraw(shop.chain, address, 11_500_000n, { coin: 'usdt' })
  await see(page, '1.00 USDT on Ethereum is left to send')
  await page.goto('about:blank')
  await page.goto(gatewayUrl)
  await see(page, 'Waiting for your transfer', 'transfer-rest')
  expect(await readPage(page)).toContain('Left to send 1.00 USDT on Ethereum')
  expect(await readRequest()).toEqual({ ...request, parameters: { address, uint256: '1000000' } })

  await withdraw(shop.chain, address, 3_000_000n, { coin: 'usdt' })
  await see(page, 'More than the price has arrived', 'transfer-overpaid')
  expect(await readPage(page)).toMatch(
    /Payment complete .*Received 11.50 USDT on Ethereum .*Received 3.00 USDT/,
  )
  expect(await page.locator('[data-follow]').count()).toBe(0)
  expect(await page.locator('.qr:visible').count()).toBe(0)
})

test('another token than was chosen is flagged and can still pay, and a late transfer is explained', async () => {
  const [shop, page, late] = await Promise.all([
    openTransferShop(stack, 1, ['usdt']),
    openPage(browser),
    openPage(browser, DESKTOP),
  ])
  const choose = async (page, fields?) => {
    const { gatewayUrl, paymentId } = (await shop.post(fields)).body
    await page.goto(gatewayUrl)
    await press(page, EXCHANGE)
    await press(page, 'USDC on Ethereum')
    return { paymentId, address: await addressOn(page) }
  }
  const [mixedUp, slow] = await Promise.all([
    choose(page),
    choose(late, { checkout: { errorUrl: 'https://shop.example/' } }),
  ])
  await inspect(late, 'transfer-desktop')
  await shop.api(`/v1/payments/${slow.paymentId}/cancel`, { method: 'POST' })
  await withdraw(shop.chain, mixedUp.address, 12_500_000n, { coin: 'usdt' })
  await see(late, 'If you have sent a transfer, do not send another')
  expect(await readPage(late)).not.toContain(slow.address)
  await withdraw(shop.chain, slow.address, 12_500_000n)

  await see(page, 'in another token, or on another network', 'transfer-wrong')
  await press(page, 'Pay with the 12.50 USDT on Ethereum')
  await see(page, 'Payment complete', 'transfer-paid')

  await see(late, 'A transfer arrived after this payment had ended', 'transfer-late')
  expect(await readPage(late)).toContain('Contact Harbour Coffee, who can accept it or refund it')
  await shop.accept(slow.paymentId)
  await see(late, 'Harbour Coffee has accepted it as payment')
})

test('USDT from a wallet in the page is sent once, whatever is declined, refused or reloaded, and is refunded the same way', async () => {
  const [shop, buyer, page, merchant] = await Promise.all([
    openTransferShop(stack, 1, ['usdt']),
    stack.fundedAccount({ chains: [] }),
    openPage(browser),
    openPage(browser),
  ])
  const funds = { eth: parseEther('10'), usdt: 50_000_000n }
  await shop.chain.setBalances(buyer.address, funds)
  const { gatewayUrl, paymentId } = (await shop.post()).body
  const wallet = await injectSender(page, buyer)
  // As in a WebView that refuses storage.
  await page.addInitScript(() =>
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('Access is denied.', 'SecurityError')
      },
    }),
  )
  await page.goto(gatewayUrl)
  await press(page, 'Pay with Test Wallet')
  await see(page, 'Paid by you, in ETH', 'usdt-review')
  wallet.next[SEND] = decline
  await press(page, 'Pay 12.50 USDT')
  await see(page, 'You declined in your wallet')

  await shop.chain.setBalances(buyer.address, { usdt: 0n })
  await press(page, 'Pay 12.50 USDT')
  await see(page, 'The network refused your transfer', 'usdt-refused')
  await shop.chain.setBalances(buyer.address, funds)

  // The page reloads while the prompt is open, so the wallet's answer reaches nobody.
  const approval = Promise.withResolvers()
  wallet.next[SEND] = (_params, usual) => approval.promise.then(usual)
  await press(page, 'Pay with Test Wallet')
  await press(page, 'Pay 12.50 USDT')
  await until(() => wallet.asked(SEND).length === 3)
  await page.reload()
  await see(page, 'this page does not know whether it did', 'usdt-unknown')
  expect(await page.getByRole('button').allInnerTexts()).toEqual(['Start again'])
  approval.resolve(null)
  await see(page, 'Payment complete')
  expect(await usdtOf(buyer.address)).toBe(37_500_000n)

  await until(async () => (await usdtOf(shop.payee.address)) === 12_500_000n)
  await shop.chain.setBalances(shop.payee.address, { eth: funds.eth })
  await injectSender(merchant, shop.payee)
  // The page hears nothing of the refund until it has been looked at.
  await merchant.route(/\/progress\?/, (route) => route.abort())
  await merchant.goto((await shop.refund(paymentId, { to: `eip155:1:${buyer.address}` })).body.gatewayUrl)
  await see(merchant, 'Copy the address and send it yourself')
  expect(await readPage(merchant)).not.toContain('exchange')
  await press(merchant, 'Refund with Test Wallet')
  await press(merchant, 'Refund 12.50 USDT')
  await see(merchant, 'Your transfer is on its way', 'usdt-sent')
  await merchant.unrouteAll()
  await see(merchant, 'Refund complete')
  expect(await usdtOf(buyer.address)).toBe(funds.usdt)
})

test('a buyer who has the address is told to send nothing once somebody else has signed', async () => {
  const [shop, other, page] = await Promise.all([
    openTransferShop(stack, 8453),
    stack.fundedAccount({ chains: [8453] }),
    openPage(browser),
  ])
  const { gatewayUrl, paymentId } = (await shop.post()).body
  await page.goto(gatewayUrl)
  await press(page, EXCHANGE)
  await see(page, 'Send exactly')
  await payWallet(stack).pay(paymentId, other)
  await see(page, 'so do not send a transfer')
  expect(await readPage(page)).not.toContain('not charged')
})

test('the address leaves the page the moment that the time is up', async () => {
  const [shop, page] = await Promise.all([openTransferShop(stack, 8453), openPage(browser)])
  const { gatewayUrl, paymentId } = (await shop.post()).body
  await page.goto(gatewayUrl)
  await press(page, EXCHANGE)
  const address = await addressOn(page)
  await stack.sql('update payments set expires_at = unixepoch() + 1 where id = ?', paymentId)
  await page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')))
  await see(page, 'The time to pay is up', 'transfer-time-up')
  expect(await readPage(page)).not.toContain(address)
})
