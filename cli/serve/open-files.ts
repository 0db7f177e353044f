// workerd ends when it cannot open an object's file, so the limit of open files bounds the relay's sockets.
import { existsSync, readFileSync } from 'node:fs'

const LIMITS = '/proc/self/limits'
/** A socket takes two files. When all close or reconnect at once, each wakes a Client and shares a Topic, at three each. */
const FILES_PER_SOCKET_AT_WORST = 6.5
const ENOUGH_SOCKETS = 10_000

/** The hard limit, up to which Node raises its own and so that of workerd. Only Linux shows it. */
export function openFileLimit(): number {
  const limit = existsSync(LIMITS) && /Max open files\s+\S+\s+(\d+)/.exec(readFileSync(LIMITS, 'utf8'))?.[1]
  return limit ? Number(limit) : Number.POSITIVE_INFINITY
}

export function warnOfFewFiles(): void {
  const limit = openFileLimit()
  const sockets = Math.floor(limit / FILES_PER_SOCKET_AT_WORST / 100) * 100
  if (sockets >= ENOUGH_SOCKETS) return
  console.warn(
    `The limit of ${limit} open files is safe for about ${sockets} relay sockets. For more, raise it (LimitNOFILE in systemd).`,
  )
}
