import { unixNow } from '../../runtime/clock.ts'
import { type Spent, today } from '../budget.ts'

/**
 * `signed`: stored, and no node is known to have it. `accepted`: a node has it. `unreceipted`: its nonce is used, but
 * no node has its receipt yet, so it may have run. The rest are final.
 */
type EntryState = 'signed' | 'accepted' | 'unreceipted' | 'succeeded' | 'reverted' | 'dropped'

export type Entry = {
  id: string
  hash: string
  chain_id: string
  nonce: number
  /** The signed transaction as JSON; empty once final. */
  signed: string
  state: EntryState
  project_id: string
  account: string
  /** The JSON of `SendRequest.claims`: the sponsored account's nonces that the transaction uses. */
  claims: string
  day: number
  /** What it counts against the budgets, in fri: its maximum fee until it is final, then its real fee. */
  fee: string
  /** After this time it is not sent again: it would revert, or the nodes have kept failing on it. */
  deadline: number
}

export type OpenEntry = Omit<Entry, 'signed'>

/** The open entry that all others wait behind, and when it was stored. */
export type FrontEntry = Pick<Entry, 'nonce' | 'state'> & { signed_at: number }

/** A project's fees of one day, in fri. */
export type ProjectTotal = { projectId: string; day: number; fee: string }

const KEEP_DAYS = 2
/** The row of `starknet_spent` that totals a project's accounts. */
const ALL_ACCOUNTS = ''
const OPEN = "state in ('signed', 'accepted')"
const UNRECEIPTED = "state = 'unreceipted'"

/** A Starknet relayer's transactions and their cost to each project. Every method is synchronous, and so atomic. */
export class Journal {
  readonly #sql: SqlStorage

  constructor(sql: SqlStorage) {
    this.#sql = sql
    sql.exec(`
      create table if not exists starknet_transactions (
        id text primary key, hash text not null, chain_id text not null, nonce integer not null,
        signed text not null, state text not null, project_id text not null, account text not null,
        claims text not null, day integer not null, fee text not null, deadline integer not null
      ) without rowid;
      create index if not exists starknet_open on starknet_transactions (nonce) where ${OPEN};
      create index if not exists starknet_by_nonce on starknet_transactions (nonce);
      create index if not exists starknet_unreceipted on starknet_transactions (nonce) where ${UNRECEIPTED};
      create index if not exists starknet_by_day on starknet_transactions (day);
      create table if not exists starknet_spent (
        day integer not null, project_id text not null, account text not null, fee text not null,
        primary key (day, project_id, account)
      ) without rowid`)
    // Earlier releases kept no such time, so their entries count from the upgrade.
    const query = "select 1 from pragma_table_info('starknet_transactions') where name = 'signed_at'"
    if (sql.exec(query).toArray().length === 0)
      sql.exec(`alter table starknet_transactions add column signed_at integer not null default ${unixNow()}`)
  }

  static exists(sql: SqlStorage): boolean {
    return sql.exec("select 1 from sqlite_master where name = 'starknet_transactions'").toArray().length > 0
  }

  find(id: string): Entry | undefined {
    return this.#sql.exec<Entry>('select * from starknet_transactions where id = ?', id).toArray()[0]
  }

  /** The entries that are not final, lowest nonce first. Within one nonce, accepted entries come first. */
  open(): OpenEntry[] {
    const columns = 'id, hash, chain_id, nonce, state, project_id, account, claims, day, fee, deadline'
    return this.#sql
      .exec<Entry>(`select ${columns} from starknet_transactions where ${OPEN} order by nonce, state`)
      .toArray()
  }

  front(): FrontEntry | null {
    const query = `select nonce, state, signed_at from starknet_transactions where ${OPEN} order by nonce, state limit 1`
    return this.#sql.exec<FrontEntry>(query).toArray()[0] ?? null
  }

  /** Up to `limit` unreceipted entries, lowest nonce first, from after the given nonce. */
  unreceipted(afterNonce: number, limit: number): Entry[] {
    const query = `select * from starknet_transactions where ${UNRECEIPTED} and nonce > ? order by nonce limit ?`
    return this.#sql.exec<Entry>(query, afterNonce, limit).toArray()
  }

  /** Whether another transaction with this entry's nonce has been accepted or has run. */
  hasRival({ id, nonce }: Entry): boolean {
    const query =
      "select 1 from starknet_transactions where nonce = ? and id <> ? and state not in ('signed', 'dropped')"
    return this.#sql.exec(query, nonce, id).toArray().length > 0
  }

  /** Stops sending an open entry. Its maximum fee stays counted until a receipt shows the real one. */
  markUnreceipted(id: string): void {
    this.#sql.exec(
      `update starknet_transactions set state = 'unreceipted', signed = '' where id = ? and ${OPEN}`,
      id,
    )
  }

  add(entry: Entry): void {
    const row = { ...entry, signed_at: unixNow() }
    const columns = Object.keys(row)
    this.#sql.exec(
      `insert or replace into starknet_transactions (${columns}) values (${columns.map(() => '?')})`,
      ...Object.values(row),
    )
    this.#charge(entry, BigInt(entry.fee))
  }

  accept(id: string): void {
    this.#sql.exec(
      "update starknet_transactions set state = 'accepted' where id = ? and state = 'signed'",
      id,
    )
  }

  /** Brings the deadline forward to `time`. */
  giveUpAt(id: string, time: number): void {
    this.#sql.exec('update starknet_transactions set deadline = ?1 where id = ?2 and deadline > ?1', time, id)
  }

  /**
   * Makes an entry final and releases the part of its reserved fee that it did not cost. When a transaction has
   * executed, the others with its nonce are marked dropped and their reserved fees released.
   */
  settle(id: string, state: 'succeeded' | 'reverted' | 'dropped', fee: bigint): void {
    const entry = this.find(id)
    if (entry === undefined || !['signed', 'accepted', 'unreceipted'].includes(entry.state)) return
    this.#sql.exec(
      "update starknet_transactions set state = ?, fee = ?, signed = '' where id = ?",
      state,
      String(fee),
      id,
    )
    this.#charge(entry, fee - BigInt(entry.fee))
    if (state === 'dropped') return
    const rivals = `select id from starknet_transactions where nonce = ? and (${OPEN} or ${UNRECEIPTED})`
    for (const rival of this.#sql.exec<{ id: string }>(rivals, entry.nonce).toArray())
      this.settle(rival.id, 'dropped', 0n)
  }

  spent(projectId: string, account: string): Spent {
    return {
      project: this.#read(today(), projectId, ALL_ACCOUNTS),
      account: this.#read(today(), projectId, account),
    }
  }

  totals(): ProjectTotal[] {
    const query =
      'select project_id as projectId, day, fee from starknet_spent where day >= ? and account = ?'
    return this.#sql.exec<ProjectTotal>(query, today() - KEEP_DAYS, ALL_ACCOUNTS).toArray()
  }

  /** Deletes old final entries and totals. Returns whether any transaction is still stored. */
  prune(): boolean {
    const oldest = today() - KEEP_DAYS
    this.#sql.exec(`delete from starknet_transactions where day < ? and not ${OPEN}`, oldest)
    this.#sql.exec('delete from starknet_spent where day < ?', oldest)
    return this.#sql.exec('select 1 from starknet_transactions limit 1').toArray().length > 0
  }

  #read(day: number, projectId: string, account: string): bigint {
    const query = 'select fee from starknet_spent where day = ? and project_id = ? and account = ?'
    return BigInt(this.#sql.exec<{ fee: string }>(query, day, projectId, account).toArray()[0]?.fee ?? 0)
  }

  #charge({ day, project_id, account }: Entry, fee: bigint): void {
    for (const payer of [ALL_ACCOUNTS, account]) {
      const total = this.#read(day, project_id, payer) + fee
      this.#sql.exec(
        'insert or replace into starknet_spent values (?, ?, ?, ?)',
        day,
        project_id,
        payer,
        String(total),
      )
    }
  }
}
