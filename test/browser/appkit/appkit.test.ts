import type { Page } from 'playwright-core'
import { erc20Abi, parseEther } from 'viem'
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'
import { afterAll, expect, test } from 'vitest'
import { launchChromium } from '../../support/chromium.ts'
import { type Json, keyHandler, withoutRequestQueue } from '../../support/sessions.ts'
import { sharedStack, until } from '../../support/stack.ts'
import { createWallet, nextEvent } from '../../support/walletconnect.ts'
import { screenshot, visitor } from '../sessions/visitor.ts'
import { serveExample, watchTraffic } from './dapp.ts'

const stack = await sharedStack()
const [browser, example] = await Promise.all([launchChromium(), serveExample(stack, stack.projectId)])
afterAll(async () => {
  example.stop()
  await browser.close()
})

const visit = visitor(stack, browser)
const COMPUTER = { viewport: { width: 900, height: 800 }, reducedMotion: 'reduce' } as const
const base = stack.chain(8453)
const usdcOf = (address: `0x${string}`) =>
  base.public.readContract({ address: base.usdc, abi: erc20Abi, functionName: 'balanceOf', args: [address] })

const listed = (page: Page, name: string) =>
  page.locator(`w3m-connector-list wui-list-wallet[name="${name}"]`)

/** Goes by role, so that it waits until the modal's button is enabled. */
const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click()

async function submit(page: Page, form: string, text: string, outcome: string) {
  await page.locator(`${form} input`).fill(text)
  await page.locator(`${form} button`).click()
  const output = page.locator(`${form} output`)
  await output.filter({ hasText: /./, hasNotText: 'Confirm in your wallet' }).waitFor()
  expect(await output.textContent()).toBe(outcome)
}

async function openAccount(page: Page, button: string) {
  await page.getByTestId('account-button').click()
  await page.getByTestId(`w3m-account-default-${button}-button`).click()
}

async function closeModal(page: Page) {
  await page.keyboard.press('Escape')
  await page.getByTestId('w3m-modal-card').waitFor({ state: 'hidden' })
}

test('AppKit pairs, shows balance and activity, sends, swaps, takes a name and signs after a reload, with no other host', async () => {
  const account = await stack.fundedAccount({ chains: [8453] })
  const friend = privateKeyToAddress(generatePrivateKey())
  await using wallet = await createWallet(stack)
  withoutRequestQueue(wallet)
  const answer = keyHandler(stack, account)
  wallet.on('session_request', async ({ id, topic, params: { chainId, request } }) => {
    const result = await answer({ id, chainId, ...request })
    await wallet.respondSessionRequest({ topic, response: { id, jsonrpc: '2.0', result } })
  })

  await using visited = await visit('about:blank', undefined, COMPUTER)
  const { page } = visited
  const traffic = watchTraffic(page, [example.url, stack.url])
  await page.goto(example.url)

  await page.getByTestId('connect-button').click()
  await listed(page, 'MetaMask').waitFor()
  expect(await page.locator('w3m-email-login-widget, w3m-social-login-widget wui-list-social').count()).toBe(
    0,
  )
  await screenshot(page, 'appkit-connect')
  await page.getByTestId('wallet-selector-walletconnect').click()
  const uri = await page.locator('wui-qr-code[uri^="wc:"]').getAttribute('uri')
  const proposal = nextEvent(wallet, 'session_proposal')
  await wallet.pair({ uri: uri as string })
  const { id, params } = await proposal
  const { chains = [], methods, events } = params.optionalNamespaces.eip155 as Json
  const accounts = chains.map((chain: string) => `${chain}:${account.address}`)
  await wallet.approveSession({ id, namespaces: { eip155: { chains, accounts, methods, events } } })
  await page.getByTestId('account-button').getByText('100.000 ETH').waitFor()

  await openAccount(page, 'send')
  await page.locator('w3m-input-token wui-button').click()
  await page.locator('wui-list-token', { hasText: 'USDC' }).click()
  await page.locator('wui-input-amount input').fill('12.5')
  await page.getByText('Type or').click({ position: { x: 10, y: 20 } })
  await page.locator('w3m-input-address textarea').fill(friend)
  await press(page, 'Preview Send')
  await screenshot(page, 'appkit-send')
  await press(page, 'Send')
  await until(async () => (await usdcOf(friend)) === 12_500_000n)
  // AppKit loads the activity once for each visit to its screen.
  const history = `${stack.url}/v1/account/${account.address}/history?chainId=eip155:8453&projectId=${stack.projectId}`
  await until(async () => (await (await fetch(history)).text()).includes('"12.5"'))
  await page.getByTestId('w3m-account-default-activity-button').click()
  await page.locator('wui-transaction-list-item', { hasText: '12.5' }).waitFor()
  await screenshot(page, 'appkit-activity')
  await closeModal(page)

  const before = await usdcOf(account.address)
  await openAccount(page, 'swaps')
  await page.getByTestId('swap-select-token-button-toToken').click()
  // Once the balances have loaded, AppKit lists a token that the account holds twice.
  await page.getByTestId('swap-select-token-item-USDC').first().click()
  await page.getByTestId('swap-input-sourceToken').fill('0.01')
  await until(async () => Number(await page.getByTestId('swap-input-toToken').inputValue()) > 0)
  await press(page, 'Review swap')
  const preview = page.locator('w3m-swap-preview-view')
  await preview.getByText('Max. slippage').waitFor()
  expect(await preview.getByText('0.85%').count()).toBe(1)
  expect(await preview.getByText('0.85%').isVisible()).toBe(false)
  await screenshot(page, 'appkit-swap')
  await press(page, 'Swap')
  await until(async () => (await usdcOf(account.address)) > before)
  expect(await base.public.getBalance(account)).toBeLessThan(parseEther('99.99'))
  await page.getByTestId('w3m-account-default-swaps-button').waitFor()
  await closeModal(page)

  const label = `n${account.address.slice(2, 10).toLowerCase()}`
  await submit(page, '#register', label, `You are ${label}.reown.id`)
  await page.getByTestId('account-button').getByText(label).waitFor()
  const record = await (await fetch(`${stack.url}/v1/profile/account/${label}.reown.id`)).json()
  expect(record.addresses[60].address).toBe(account.address)

  await page.reload()
  await page.getByTestId('account-button').waitFor()
  await submit(page, '#sign', 'After a reload', `Signed by ${account.address}`)
  await screenshot(page, 'appkit-signed')

  expect(traffic.outside).toEqual([])
  expect(traffic.refused).toEqual([])
  expect([...traffic.paths]).toEqual(expect.arrayContaining(['/getWallets', '/appkit/v1/config', '/v1']))
  expect(visited.wallet.faults).toEqual([])
})

test("on a phone, a store wallet's entry opens the page in that wallet's browser, with no pairing URI", async () => {
  await using visited = await visit('about:blank')
  const { page } = visited
  const traffic = watchTraffic(page, [example.url, stack.url])
  // The link is answered here, since no test may reach the wallet's site.
  await page.route('https://link.trustwallet.com/**', (route) => route.fulfill({ body: 'Trust' }))
  await page.goto(`${example.url}/?order=7#secret`)
  await page.getByTestId('connect-button').click()
  await listed(page, 'Trust').waitFor()
  await screenshot(page, 'appkit-phone')
  await page.getByTestId('all-wallets').click()
  await page.getByTestId('wallet-search-item-zerion').waitFor()
  await page.locator('wui-search-bar input').fill('tru')
  const found = page.locator('w3m-all-wallets-search').getByTestId('wallet-search-item-trust')
  await found.waitFor()
  expect([traffic.outside, traffic.refused]).toEqual([[], []])

  await found.click()
  await page.waitForURL(/trustwallet/)
  const link = `https://link.trustwallet.com/open_url?coin_id=60&url=${encodeURIComponent(`${example.url}/?order=7`)}`
  expect(page.url()).toBe(link)
  // This also shows that the watch sees a request that leaves.
  expect(traffic.outside).toEqual([link])
})

test("inside a wallet's browser, AppKit connects with no relay session and signs after a reload", async () => {
  const account = await stack.fundedAccount({ chains: [8453] })
  await using visited = await visit('about:blank', account)
  const { page, wallet } = visited
  const traffic = watchTraffic(page, [example.url, stack.url])
  wallet.chainId = '0x2105'
  const answer = keyHandler(stack, account)
  let permitted: string[] = []
  wallet.handler = (request) => {
    if (request.method === 'eth_accounts') return permitted
    if (request.method !== 'wallet_requestPermissions') return answer(request)
    permitted = [account.address]
    return [{ parentCapability: 'eth_accounts', caveats: [{ value: permitted }] }]
  }
  await page.addInitScript(() =>
    addEventListener('eip6963:announceProvider', ({ detail }: Json) => {
      // wagmi needs these parts of the announcement and of EIP-1193 too.
      Object.assign(detail.info, { name: 'Trust', rdns: 'com.trustwallet.app', icon: 'data:,' })
      detail.provider.removeListener = () => {}
    }),
  )
  await page.goto(example.url)
  await page.getByTestId('connect-button').click()
  await listed(page, 'MetaMask').waitFor()
  expect(await listed(page, 'Trust').count()).toBe(1)
  await listed(page, 'Trust').click()
  await page.getByTestId('account-button').waitFor()

  await page.reload()
  await page.getByTestId('account-button').waitFor()
  await submit(page, '#sign', 'After a reload', `Signed by ${account.address}`)
  expect(traffic.outside).toEqual([])
  expect(wallet.faults).toEqual([])
})
