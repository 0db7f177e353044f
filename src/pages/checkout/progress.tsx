// The parts of the checkout that change. The page is served with them, and its script fetches each new version.
import type { JSX } from 'hono/jsx/jsx-runtime'
import { countedHoldings, flagsOf, hasAddress, listTransfers } from '../../pay/deposits/standing.ts'
import { awaitsPayersCall, isFinal, type Payment } from '../../pay/payment/payment.ts'
import { unixNow } from '../../runtime/clock.ts'
import { sha256Hex } from '../../runtime/crypto.ts'
import { Arrivals } from './arrivals.tsx'
import { Outcome } from './outcome.tsx'
import { Instructions } from './transfer.tsx'

interface Props {
  env: object
  payment: Payment
  /** The asset that the buyer has chosen to send, if any. */
  assetId?: string | undefined
}

/**
 * Whether the buyer may still have something to send. Past its time, a payment may wait for a transfer that was mined
 * in time, but nothing more should be sent to it.
 */
export function isOpen(payment: Payment): boolean {
  return (payment.status === 'requires_action' || awaitsPayersCall(payment)) && payment.expiresAt > unixNow()
}

export function Progress({ env, payment, assetId }: Props): JSX.Element {
  const open = isOpen(payment)
  const flag = (isSet: unknown): '' | undefined => (isSet ? '' : undefined)
  return (
    <div
      id="progress"
      class="stack"
      data-status={payment.status}
      data-revision={revisionOf(payment, assetId)}
      data-payer={payment.payer ?? undefined}
      data-open={flag(open)}
      data-ended={flag(isFinal(payment))}
      data-watched={flag(hasAddress(payment))}
      data-partly-paid={flag(countedHoldings(payment).length)}
    >
      {!open && <Outcome env={env} payment={payment} />}
      <Arrivals env={env} payment={payment} isOpen={open} />
    </div>
  )
}

export async function renderProgress(
  env: object,
  payment: Payment,
  assetId: string | undefined,
): Promise<Response> {
  const parts = (
    <>
      <Progress env={env} payment={payment} assetId={assetId} />
      <Instructions env={env} payment={payment} assetId={isOpen(payment) ? assetId : undefined} />
    </>
  )
  return new Response(await parts.toString(), {
    headers: {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
      'referrer-policy': 'same-origin',
      'cache-control': 'no-store',
    },
  })
}

/** Differs whenever the buyer has something new to see. */
export function revisionOf(payment: Payment, assetId: string | undefined): string {
  const { status, txHash, deposit } = payment
  const transfers = listTransfers(payment).map(({ txHash, value }) => `${txHash} ${value}`)
  const shown = [
    status,
    isOpen(payment),
    txHash,
    deposit?.quotes.length,
    [...flagsOf(payment)],
    transfers,
    assetId,
  ]
  return sha256Hex(JSON.stringify(shown)).slice(0, 16)
}
