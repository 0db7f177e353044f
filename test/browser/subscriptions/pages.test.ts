import { expect, onTestFinished, test } from 'vitest'
import { launchChromium } from '../../support/chromium.ts'
import { sharedStack } from '../../support/stack.ts'
import { openSubscriptionShop, PRICE } from '../../support/subscriptions.ts'
import { injectWallet, openPage, press, readPage, see } from '../pay/buyer.ts'

test('on a phone, a buyer reads the terms, subscribes, falls behind, and cancels on their own page', async () => {
  const [stack, browser] = await Promise.all([sharedStack(), launchChromium()])
  onTestFinished(() => browser.close())
  const description = 'Coffee club <b>& friends</b>'
  const shop = await openSubscriptionShop(stack)
  const buyer = await stack.fundedAccount({ chains: [8453], usdc: PRICE + 1n, eth: 0n })
  const offer = await shop.offer({ periods: 12, description })
  const page = await openPage(browser)
  const wallet = await injectWallet(page, buyer)

  await page.goto(offer.gatewayUrl)
  await see(page, 'This is a subscription', 'subscription-terms')
  expect(await readPage(page)).not.toContain('Payment 1 of')
  expect(await readPage(page)).toContain(
    'You pay $12.50 now, and $12.50 is then taken from your wallet every 30 days. That is at most 12 payments, and at most $150.00 in total.',
  )
  await press(page, 'Subscribe with Test Wallet')
  await see(page, 'Subscribe and pay 12.50 USDC', 'subscription-review')
  await press(page, 'Subscribe and pay 12.50 USDC')
  await see(page, 'Payment complete', 'subscription-paid')
  expect(wallet.asked('eth_signTypedData_v4')).toHaveLength(2)
  expect(await readPage(page)).toContain('Payment 1 of 12 of a subscription: $12.50 every 30 days.')
  expect(await readPage(page)).not.toContain('You pay')

  const bystander = await openPage(browser)
  await bystander.goto(offer.gatewayUrl)
  await see(bystander, 'This link has been paid')
  expect(await readPage(bystander)).not.toContain('See or cancel')
  await see(bystander, 'Show the receipt')

  await page.reload()
  await page.getByRole('link', { name: 'See or cancel your subscription' }).click()
  await see(page, 'Next payment', 'subscription-active')
  expect(await readPage(page)).toContain(`every 30 days Active ${description} Paid so far $12.50 (1 of 12)`)

  const subscription = await shop.follow(offer, buyer)
  await subscription.pass()
  await subscription.reaches({ status: 'past_due' })
  await page.reload()
  await page.getByText('Cancel without this page').click()
  await page.getByText('Cancel this subscription').click()
  await see(page, 'Your wallet has too little USDC on Base', 'subscription-past-due')
  await press(page, 'Yes, cancel it')
  await see(page, 'You cancelled it. Nothing more will be taken.', 'subscription-cancelled')
  expect(await shop.read(offer.subscriptionId)).toMatchObject({ status: 'cancelled', paidPeriods: 1 })
  await page.locator('.charges a').click()
  await see(page, 'Receipt from')
})
