// Follows the payment. The server renders each new state, and this puts it in the page.
import { HOLD_MS } from '../../../../client/transport/api.ts'
import { sleep } from '../../../../client/transport/waiting.ts'
import type { Viewer } from '../../checkout/data.ts'
import { element, elements } from '../page.ts'
import { data } from './context.ts'
import { recall, remember } from './memory.ts'
import { currentView, showView } from './views.ts'

const RETRY_AFTER_MS = 3000
const RETURN_AFTER_MS = 3000

let poll: AbortController | undefined
/** The asset whose instructions this tab shows. Another tab may show another's. */
let asset: string | undefined

export function followAsset(chosen: string | undefined): void {
  asset = chosen
  remember({ asset })
  if (chosen) void followProgress()
}

/** Reads a flag that pages/checkout/progress.tsx has set. */
export function progressIs(flag: 'open' | 'ended' | 'watched' | 'partlyPaid'): boolean {
  return flag in element('#progress').dataset
}

/** Starts to follow the payment, or asks again at once. Only the latest request may change the page. */
export async function followProgress(): Promise<void> {
  poll?.abort()
  poll = undefined
  showProgress()
  // A transfer can still arrive after the end, which is worth asking about while somebody looks.
  for (let failures = 0; !progressIs('ended') || (progressIs('watched') && !document.hidden); ) {
    const own = new AbortController()
    poll = own
    const timer = setTimeout(() => own.abort(), HOLD_MS + 15_000)
    // After a failure the reply is not held, so that the warning goes as soon as the connection is back.
    const next = await fetchProgress(failures ? 0 : HOLD_MS, own.signal).catch(() => undefined)
    clearTimeout(timer)
    if (poll !== own) return
    failures = next ? 0 : failures + 1
    element('#offline').hidden = failures < 2
    if (next) replaceProgress(next)
    await sleep(failures || progressIs('ended') ? RETRY_AFTER_MS : 100)
    if (poll !== own) return
  }
}

async function fetchProgress(maxPollMs: number, signal: AbortSignal): Promise<Document | undefined> {
  const query = `after=${element('#progress').dataset.revision}&maxPollMs=${maxPollMs}${asset ? `&asset=${asset}` : ''}`
  const response = await fetch(`/pay/${data.paymentId}/progress?${query}`, { signal })
  if (response.status === 404) location.reload()
  const next = new DOMParser().parseFromString(await response.text(), 'text/html')
  // A proxy or a network's sign-in page may have answered.
  return next.querySelector('#progress ~ #instructions') ? next : undefined
}

function replaceProgress(next: Document): void {
  const before = element('#progress').dataset
  const [progress, instructions] = elements('body > *', next)
  if (!progress || !instructions || progress.dataset.revision === before.revision) return
  element('#progress').replaceWith(progress)
  element('#instructions').replaceWith(instructions)
  showProgress()
  const link = progress.querySelector<HTMLAnchorElement>('section:not([hidden]) [data-follow]')
  if (link && progress.dataset.status !== before.status)
    setTimeout(() => location.assign(link.href), RETURN_AFTER_MS)
}

function showProgress(): void {
  const viewer = viewerOf(element('#progress').dataset.payer)
  for (const part of elements('[data-viewers]')) part.hidden = !part.dataset.viewers?.includes(viewer)
  const isOpen = progressIs('open')
  element('#pay').hidden = !isOpen
  if (!isOpen) for (const part of elements('#quotes, #countdown, #terms')) part.hidden = true
  for (const part of elements('#period')) part.hidden = isOpen
  document.body.classList.toggle('partly-paid', progressIs('partlyPaid'))

  // An address is shown only under the token and network that it was rendered for.
  const isCurrent = asset !== undefined && asset === element('#instructions').dataset.asset
  if (isCurrent && currentView() === 'assets') {
    element('#assets-notice').textContent = ''
    showView('transfer')
  } else if (!isCurrent && currentView() === 'transfer') showView('assets')
}

/** A payment that transfers have paid has no payer, since their sender may be an exchange. */
function viewerOf(payer: string | undefined): Viewer {
  const { accounts = [], passedOn, sawAddress } = recall()
  if (payer ? accounts.includes(payer) : sawAddress) return 'payer'
  if (sawAddress) return 'sender'
  if (passedOn) return 'watcher'
  return payer && accounts.length > 0 ? 'other' : 'visitor'
}
