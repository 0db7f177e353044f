// "Send from an exchange or any wallet": the choice of token and network, and where to send how much.
import type { JSX } from 'hono/jsx/jsx-runtime'
import { getAddress } from 'viem'
import { type TransferInstruction, transferPayouts, transferUri } from '../../pay/deposits/instructions.ts'
import { remainderOf } from '../../pay/deposits/standing.ts'
import { denominationOf, displayAmount } from '../../pay/payment/amounts.ts'
import type { Payment } from '../../pay/payment/payment.ts'
import { amountIn } from '../../pay/payment/quotes.ts'
import { QrCode } from '../qr-code.tsx'
import { listWallets } from '../wallet-links/table.ts'
import type { CheckoutAsset } from './data.ts'
import { Icon } from './icon.tsx'
import { sizeOf } from './summary.tsx'
import { CopyButton, OtherWayButton } from './ways.tsx'
import { exactNumber, rateText, tokens } from './wording.ts'

export function TransferChoice({ assets }: { assets: CheckoutAsset[] }): JSX.Element {
  const byToken = Map.groupBy(
    assets.filter(({ byTransfer }) => byTransfer),
    ({ amount }) => amount.display.assetSymbol,
  )
  return (
    <section class="card" data-view="assets" hidden>
      <div class="stack tight">
        <h2 tabindex={-1}>What will you send?</h2>
        <p class="muted small">Choose a token and a network that your exchange or wallet can send on.</p>
      </div>
      <fieldset id="assets" class="ways" aria-label="Token and network">
        {[...byToken.values()].flat().map(({ asset, amount: { display } }) => (
          <button type="button" class="way" data-transfer={asset}>
            <span>
              {display.assetSymbol} <span class="muted">on {display.networkName}</span>
            </span>
            <Icon name="next" />
          </button>
        ))}
      </fieldset>
      <p id="assets-notice" class="notice" role="status" />
      <OtherWayButton />
    </section>
  )
}

/** What the buyer was told for this asset, less what has come since. Nothing, until somebody watches the address. */
function instructionFor(
  env: object,
  payment: Payment,
  assetId: string | undefined,
): TransferInstruction | undefined {
  const payout = transferPayouts(env, payment).find(({ asset }) => asset.id === assetId)
  if (payout === undefined) return undefined
  const { asset, payee } = payout
  if (payment.kind === 'refund')
    return {
      asset,
      value: BigInt(payment.value),
      rate: '1',
      address: payee,
      from: payment.onlyPayer ?? undefined,
    }
  const quote = payment.deposit?.quotes.find(
    ({ chainId, token }) => chainId === asset.chain.id && token === asset.address,
  )
  return (
    quote && {
      asset,
      value: remainderOf(payment, BigInt(quote.value)),
      rate: quote.rate,
      address: quote.address,
      from: undefined,
    }
  )
}

export function Instructions(props: {
  env: object
  payment: Payment
  assetId: string | undefined
}): JSX.Element {
  const { env, payment, assetId } = props
  const instruction = instructionFor(env, payment, assetId)
  if (instruction === undefined) return <div id="instructions" />
  const { asset, value, rate, from } = instruction
  const amount = displayAmount(env, amountIn(asset, value))
  const address = getAddress(instruction.address)
  const network = asset.chain.name
  return (
    <div id="instructions" class="stack" data-asset={asset.id}>
      <div class="center stack tight">
        <h2 class="muted small" tabindex={-1}>
          {remainderOf(payment, value) < value ? 'Left to send' : 'Send exactly'}
        </h2>
        <p class={`amount ${sizeOf(tokens(amount))}`}>{tokens(amount)}</p>
        <p class="network">on {network}</p>
        <p class="muted small">{rateText(asset.symbol, rate, denominationOf(env, payment.unit).symbol)}</p>
      </div>
      <Codes env={env} instruction={instruction} />
      <p id="address" class="mono center" translate="no">
        {address}
      </p>
      <div class="pair">
        <CopyButton text={address} label="Copy address" />
        <CopyButton text={exactNumber(amount)} label="Copy amount" />
      </div>
      <ul class="small">
        <li>
          Send only <strong>{asset.symbol}</strong>, and choose the <strong>{network}</strong> network.
          Anything else can be lost.
        </li>
        {from ? (
          <li>
            Send it in one transfer, from <span class="mono">{getAddress(from)}</span>. A transfer from an
            exchange or another account is not noticed here.
          </li>
        ) : (
          <li>
            If your exchange takes its fee out of the amount, add the fee. The address is for this payment
            only.
          </li>
        )}
      </ul>
      <p class="notice row" role="status">
        <span class="spinner" />
        Waiting for your transfer. It must arrive before the time runs out. You can close this page.
      </p>
    </div>
  )
}

/**
 * The bare address comes first. Some scanners read an EIP-681 code as a payment to the token's own contract, which
 * loses the money, so that code is shown only under the name of a wallet that is known to read it.
 */
function Codes({ env, instruction }: { env: object; instruction: TransferInstruction }): JSX.Element {
  const readers = listWallets(env).filter(({ readsEip681 }) => readsEip681)
  return (
    <div class="stack tight">
      <div data-code="address">
        <QrCode text={getAddress(instruction.address)} label="QR code of the address" />
      </div>
      {readers.length > 0 && (
        <>
          <div data-code="request" class="stack tight" hidden>
            <QrCode text={transferUri(instruction)} label="QR code with the token, network and amount" />
            <p class="small center">
              Scan this only in{' '}
              {new Intl.ListFormat('en', { type: 'disjunction' }).format(readers.map(({ name }) => name))}. It
              fills in the token, network and amount.
            </p>
          </div>
          <fieldset class="tabs" aria-label="Which app will scan the code">
            <button type="button" data-show-code="address" aria-pressed="true">
              Any app
            </button>
            {readers.map(({ name }) => (
              <button type="button" data-show-code="request" aria-pressed="false">
                {name}
              </button>
            ))}
          </fieldset>
        </>
      )}
    </div>
  )
}

export function TransferStep({ assets }: { assets: CheckoutAsset[] }): JSX.Element {
  return (
    <section class="card" data-view="transfer" hidden>
      <div id="instructions" />
      <button
        type="button"
        class="quiet"
        data-go="assets"
        hidden={assets.filter(({ byTransfer }) => byTransfer).length < 2}
      >
        Change token or network
      </button>
      <OtherWayButton />
    </section>
  )
}

/** Shown from the moment that a wallet in the page has been asked for a transfer, also after a reload. */
export function SendingStep({ paysOnce }: { paysOnce: boolean }): JSX.Element {
  return (
    <section class="card center outcome" data-view="sending" hidden>
      <div class="spinner" />
      <div class="stack tight" data-sending="sent">
        <h2 tabindex={-1}>Your transfer is on its way</h2>
        <p class="muted">
          Your wallet has sent <strong data-sending-amount />. It counts even if you close this page.
        </p>
        <p id="sending-link" class="mono" />
      </div>
      <div class="stack tight" data-sending="unknown">
        <h2 tabindex={-1}>Check your wallet</h2>
        <p class="muted">
          It was asked to send <strong data-sending-amount />, and this page does not know whether it did. If
          it has, wait here. If it lacks the network's own coin for the fee, add some and start again.
        </p>
      </div>
      <p class="muted small">
        Start again only if your wallet shows that nothing was sent, and has no request waiting.{' '}
        {paysOnce
          ? 'You cannot pay twice, but each try costs a network fee.'
          : 'Otherwise you would pay twice.'}
      </p>
      <button id="not-sent" type="button" class="quiet">
        Start again
      </button>
    </section>
  )
}
