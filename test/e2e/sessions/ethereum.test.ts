import { fileURLToPath } from 'node:url'
import { parseTransaction } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { describe, expect, test } from 'vitest'
import { CONFIRMATIONS } from '../../../devnet/chains/start.ts'
import { compile } from '../../../devnet/solidity.ts'
import { embeddedSession, type Handler, type Json, keyHandler, onBase } from '../../support/sessions.ts'
import { sharedStack } from '../../support/stack.ts'

const stack = await sharedStack()
const base = stack.chain(8453)
const chainId = '0x2105'
const stranger = () => privateKeyToAccount(generatePrivateKey())
const funded = () => stack.fundedAccount({ chains: [8453] })
const decline: Handler = () => Promise.reject({ code: 4001, message: 'No' })
const payment = { to: stranger().address, value: '0x1' }

test.concurrent('a batch that the wallet runs after its request was cancelled gets its true status', async () => {
  const account = await funded()
  const { session, wallet, exchange } = await embeddedSession(stack, onBase(account), ['wallet_sendCalls'], {
    offered: ['wallet_sendCalls', 'wallet_getCallsStatus'],
  })
  const requestId = await session.start('wallet_sendCalls', [{ chainId, calls: [payment] }])
  const prompt = await wallet.next()
  await session.rest(`/requests/${requestId}`, { method: 'DELETE' })
  const transactionHash = await base.wallet(account).sendTransaction({ to: payment.to, value: 1n })
  await base.public.waitForTransactionReceipt({ hash: transactionHash, confirmations: CONFIRMATIONS })
  for (const result of [{ nonsense: true }, { id: 'wallet-1' }, { id: 'wallet-2' }])
    expect((await wallet.respond(prompt.id, { result })).status).toBe(409)

  const { id } = (await session.outcome(requestId)).lateResult
  const report = () => ({ status: 200, receipts: [{ transactionHash }] })
  const { request, result } = await exchange('wallet_getCallsStatus', [id], report)
  expect(request.params).toEqual(['wallet-1'])
  expect(result).toMatchObject({ id, status: 200, receipts: [{ transactionHash }] })
  expect((await session.rpc('wallet_getCallsStatus', [id])).result).toEqual(result)
})

describe.concurrent('Ethereum methods', () => {
  test('name no other chain or account, wherever in the params it is', async () => {
    const account = stranger()
    const methods = [
      'eth_signTypedData_v4',
      'eth_sendTransaction',
      'eth_sign',
      'wallet_getAssets',
      'wallet_getOwnedAssets',
    ]
    const { session, wallet } = await embeddedSession(stack, onBase(account), methods)
    const typed = (domain: object) =>
      JSON.stringify({ domain, types: { A: [] }, primaryType: 'A', message: {} })
    const refused: [string, unknown][] = [
      ['eth_signTypedData_v4', [account.address, typed({ chainId: 1 })]],
      ['eth_signTypedData_v4', [payment.to, typed({ chainId: 8453 })]],
      ['eth_sendTransaction', [{ ...payment, chainId: '0x1' }]],
      ['eth_sendTransaction', [{ ...payment, from: payment.to }]],
      ['eth_sign', [payment.to, '0x00']],
      [
        'wallet_connect',
        [{ version: '1', capabilities: { signInWithEthereum: { nonce: 'abcdefgh', chainId } } }],
      ],
      ['wallet_getAssets', [{ account: payment.to }]],
      ['wallet_getOwnedAssets', [account.address, { chainId: 10 }]],
      ['eth_getBalance', [account.address, 'latest']],
    ]
    for (const [method, params] of refused)
      expect([method, (await session.rpc(method, params)).error?.code]).toEqual([method, 4100])
    expect((await session.rpc('wallet_switchEthereumChain', [{ chainId: '0xa' }])).error.code).toBe(4902)
    expect(
      (await session.rpc('wallet_getAssets', [{ account: account.address, chainFilter: ['0xa'] }])).result,
    ).toEqual({})
    expect(await wallet.waiting()).toEqual([])
    await session.start('eth_sendTransaction', [{ ...payment, From: payment.to, value: 16 }])
    expect((await wallet.next()).params).toEqual([
      { to: payment.to.toLowerCase(), from: account.address, chainId, value: '0x10' },
    ])
  })

  test('check that a signed transaction is the one that was asked for', async () => {
    const account = await funded()
    const { exchange } = await embeddedSession(stack, onBase(account), [
      'eth_signTransaction',
      'wallet_handleTransaction',
    ])
    const sign = keyHandler(stack, account)
    const { result } = await exchange('wallet_handleTransaction', [payment, '8453', ['send', 'sign']], sign)
    expect(parseTransaction(result)).toMatchObject({ value: 1n, chainId: 8453 })
    const altered: Handler = (request) => sign({ ...request, params: [{ ...payment, value: '0x2' }] })
    for (const handler of [altered, keyHandler(stack, await funded()), () => '0x1234']) {
      expect((await exchange('wallet_signTransaction', [payment], handler)).error.code).toBe(-32051)
    }
  })

  test('check a chain before it is suggested, and make all refusals look alike', async () => {
    const { session, wallet, exchange } = await embeddedSession(stack, onBase(stranger()), [
      'wallet_addEthereumChain',
    ])
    const chain = { chainId: '0xa', rpcUrls: [stack.chain(10).rpcUrl] }
    const faults: [object, string][] = [
      [{ rpcUrls: [base.rpcUrl] }, 'rpcUrls[0]: is a node of another chain'],
      [{ rpcUrls: [] }, 'rpcUrls'],
      [{ rpcUrls: ['file:///x'] }, 'rpcUrls[0]'],
      [{ blockExplorerUrls: ['javascript:1'] }, 'blockExplorerUrls[0]'],
      [{ iconUrls: [`${stack.url}/openapi.json`] }, 'iconUrls[0]: is not an image'],
      [{ nativeCurrency: { name: 'E', symbol: 'E', decimals: -1 } }, 'nativeCurrency.decimals'],
    ]
    for (const [change, text] of faults) {
      const { error } = await session.rpc('wallet_addEthereumChain', [{ ...chain, ...change }])
      expect(error).toEqual({ code: -32602, message: expect.stringContaining(text) })
    }
    expect(await wallet.waiting()).toEqual([])
    const known = await exchange('wallet_addEthereumChain', [chain], () =>
      Promise.reject({ code: -32000, message: 'Known' }),
    )
    expect(known.error).toEqual((await exchange('wallet_addEthereumChain', [chain], decline)).error)
  })

  test("suggest a real token once, and keep the user's choice from the app", async () => {
    const account = await funded()
    const { session, wallet } = await embeddedSession(stack, onBase(account), [
      'wallet_watchAsset',
      'wallet_getOwnedAssets',
    ])
    const watch = (address: string, type = 'ERC20') =>
      session.rpc('wallet_watchAsset', [{ type, options: { address, image: 'javascript:1' } }])
    const miscased = '0x833589FCD6eDb6E08f4c7C32D4f71b54bdA02913'
    for (const reply of [await watch(payment.to), await watch(miscased), await watch(base.usdc, 'ERC1046')]) {
      expect(reply.error.code).toBe(-32602)
    }
    expect([(await watch(base.usdc)).result, (await watch(base.usdc.toLowerCase())).result]).toEqual([
      true,
      true,
    ])
    expect((await wallet.waiting()).map(({ params }) => params.options)).toEqual([
      { address: '0x833589fCD6eDb6E08f4c7C32D4f71b54bdA02913', chainId: 8453, symbol: 'USDC', decimals: 6 },
    ])
    await wallet.serve(decline)
    expect((await session.rest('/requests')).body.data).toEqual([])
    expect((await session.rpc('wallet_getOwnedTokens', [account.address])).result).toMatchObject([
      { chainId: 8453, type: 'ERC20', options: { symbol: 'USDC', balance: 100_000_000_000 } },
    ])
    expect(
      (await session.rpc('wallet_getOwnedAssets', [account.address, { types: ['ERC721'] }])).result,
    ).toEqual([])
  })

  test('read an ERC-1046 token from its own document', async () => {
    const { session, wallet } = await embeddedSession(stack, onBase(stranger()), ['wallet_watchAsset'])
    const token = await compile(fileURLToPath(new URL('DescribedToken.sol', import.meta.url)))
    const watch = async (document: object) => {
      const address = await base.deploy(token, [
        `data:application/json;base64,${btoa(JSON.stringify(document))}`,
      ])
      return session.rpc('wallet_watchAsset', { type: 'ERC1046', options: { address } })
    }
    const image = 'https://example.com/doc.png'
    expect((await watch({ image })).error.message).toContain('does not declare ERC-1046')
    expect((await watch({ image, interop: { erc1046: true } })).result).toBe(true)
    expect((await wallet.next()).params).toMatchObject({
      type: 'ERC20',
      options: { symbol: 'DOC', decimals: 2, image },
    })
  })

  test('are discovered as the grant has them', async () => {
    const account = stranger()
    const { session } = await embeddedSession(
      stack,
      onBase(account),
      ['personal_sign', 'eth_sign', 'eth_call'],
      { offered: ['personal_sign'] },
    )
    const ask = async (method: string, params?: unknown) => (await session.rpc(method, params)).result
    const support = await ask('eth_checkMethodSupport', ['eth_sign', 'eth_call', 'personal_sign', 'nope'])
    expect(Object.entries(support)).toEqual([
      ['eth_sign', false],
      ['eth_call', true],
      ['personal_sign', true],
      ['nope', false],
    ])
    const all = await ask('eth_checkMethodSupport')
    expect(all).toMatchObject({ eth_checkMethodSupport: true, eth_getLogs: false })
    const { openrpc, methods } = await ask('rpc.discover')
    const discovered = methods.flatMap((method: Json) => [method.name, ...(method['x-aliases'] ?? [])])
    expect([openrpc, discovered.sort()]).toEqual([
      '1.3.2',
      Object.keys(all)
        .filter((name) => all[name])
        .sort(),
    ])
    expect(methods.find(({ name }: Json) => name === 'personal_sign').params).toMatchObject([
      { name: 'message', required: true },
      { name: 'address' },
    ])
    const features = await ask('eth_getSupportedFeatures')
    expect([features.includes('EIP191'), features.includes('EIP5792')]).toEqual([true, false])
    expect([await ask('wallet_version'), await ask('wallet_requestAccounts')]).toEqual([
      '1.0.0',
      [account.address],
    ])
  })
})
