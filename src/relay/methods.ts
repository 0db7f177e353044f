// The relay's JSON-RPC methods, for both sockets and `POST /rpc`. The `wc_` methods combine several steps of
// the Sign API in one request.
// https://specs.walletconnect.com/2.0/specs/servers/relay/relay-server-rpc

import * as z from 'zod'
import { usageMeter } from '../projects/usage/meter.ts'
import { DAY } from '../runtime/clock.ts'
import { ApiError } from '../runtime/errors.ts'
import { fanOut } from '../runtime/fan-out.ts'
import { describeError, log } from '../runtime/log.ts'
import type { Connection } from './connection.ts'
import { type ErrorTag, RelayError } from './errors.ts'
import { fetchMessages } from './fetch.ts'
import { subscriptionId } from './ids.ts'
import { MAX_TOPICS_PER_CLIENT } from './limits.ts'
import { storageError } from './link.ts'
import { FAN_OUT } from './objects.ts'
import {
  ApproveParams,
  invalidTopic,
  isTopic,
  ProposeParams,
  ReceiptParams,
  readBatch,
  readParams,
  readPublication,
  readTopic,
  TopicParams,
} from './params.ts'
import { byteLength, type Publication } from './protocol.ts'
import { ROW_BYTES, relayAllowance } from './storage.ts'
import { subscribe, unsubscribe } from './subscriptions.ts'
import { registerWatch, unregisterWatch } from './watch.ts'

/** A request whose parameters have been checked. */
export interface Operation {
  /** The topics that it touches. One client's requests on the same topic run in the order of arrival. */
  topics: string[]
  /** It is a single call to a single Topic, so requests like it can follow without waiting for its reply. */
  pipelined?: boolean
  run(): Promise<unknown>
}

type Method = (connection: Connection, params: unknown) => Operation

/** The TTL that the relay gives the messages of the combined methods. */
const SIGN_TTL = 300

const METHODS: Record<string, Method> = {
  irn_publish(connection, params) {
    const publication = readPublication(params, connection.clientId)
    return { topics: [publication.topic], pipelined: true, run: () => publish(connection, publication) }
  },

  irn_batchPublish(connection, params) {
    const publications = readBatch(params, 'messages').map((item) =>
      readPublication(item, connection.clientId),
    )
    const byTopic = Map.groupBy(publications, ({ topic }) => topic)
    return answerTrue([...byTopic.keys()], () =>
      fanOut([...byTopic.values()], FAN_OUT, async (inOrder) => {
        for (const publication of inOrder) await publish(connection, publication)
      }),
    )
  },

  irn_subscribe: subscribeOne,
  irn_subscribeBlocking: subscribeOne,

  irn_batchSubscribe: (connection, params) =>
    subscribeMany(connection, params, (outcomes) => {
      // After an error, the JS SDK assumes that all topics are subscribed and Kotlin that none is. So the
      // batch fails only if every topic did.
      const [first] = outcomes
      if (first?.error && outcomes.every(({ error }) => error)) throw first.error
      return outcomes.map(({ id }) => id)
    }),

  irn_batchSubscribeBlocking: (connection, params) =>
    subscribeMany(connection, params, (outcomes) =>
      outcomes.map(({ id, error }) => (error ? { error } : { id })),
    ),

  irn_unsubscribe(connection, params) {
    const topics = [topicOf(params)]
    return answerTrue(topics, () => unsubscribe(connection, topics))
  },

  irn_batchUnsubscribe(connection, params) {
    const topics = readBatch(params, 'subscriptions').map(topicOf)
    return answerTrue(topics, () => unsubscribe(connection, topics))
  },

  irn_fetchMessages(connection, params) {
    const topics = [topicOf(params)]
    return { topics, run: () => fetchMessages(connection, topics) }
  },

  irn_batchFetchMessages(connection, params) {
    const topics = readBatch(params, 'topics').map((topic) => topicOf({ topic }))
    return { topics, run: () => fetchMessages(connection, topics) }
  },

  irn_batchReceive({ objects, clientId }, params) {
    const receipts = readBatch(params, 'receipts').map((item) => {
      const { topic, messageId, message_id } = readParams(ReceiptParams, item)
      return { topic: readTopic(topic), ...readParams(MessageId, { messageId: messageId ?? message_id }) }
    })
    const byTopic = Map.groupBy(receipts, ({ topic }) => topic)
    return answerTrue([...byTopic.keys()], () =>
      fanOut([...byTopic], FAN_OUT, ([topic, ofTopic]) =>
        objects.topic(topic)(
          'receive',
          clientId,
          ofTopic.map(({ messageId }) => messageId),
        ),
      ),
    )
  },

  irn_watchRegister: (connection, params) => ({ topics: [], run: () => registerWatch(connection, params) }),
  irn_watchUnregister: (connection, params) => ({
    topics: [],
    run: () => unregisterWatch(connection, params),
  }),

  wc_createTopic(connection, params) {
    const topic = topicOf(params)
    return answerTrue([topic], () => failingAs('CreateTopicFailed', subscribeOrThrow(connection, topic)))
  },

  wc_proposeSession(connection, params) {
    const { pairingTopic: topic, sessionProposal: message, attestation } = readParams(ProposeParams, params)
    const proposal = signApiMessage(connection, { topic, message, tag: 1100, prompt: true, attestation })
    return subscribeAndPublish(connection, proposal.topic, [proposal])
  },

  wc_approveSession(connection, params) {
    const approval = readParams(ApproveParams, params)
    const settlement = signApiMessage(connection, {
      topic: approval.sessionTopic,
      message: approval.sessionSettlementRequest,
      tag: 1102,
    })
    const response = signApiMessage(connection, {
      topic: approval.pairingTopic,
      message: approval.sessionProposalResponse,
      tag: 1101,
    })
    // The response tells the dapp of the session topic, so the settlement has to be there first.
    return subscribeAndPublish(connection, settlement.topic, [settlement, response])
  },
}

const BY_NAME = new Map(Object.entries(METHODS))

const MessageId = z.object({ messageId: z.hash('sha256').toLowerCase() })

/** Throws a `RelayError` if the method is unknown or its parameters are wrong. */
export function prepare(connection: Connection, method: string, params: unknown): Operation {
  const known = BY_NAME.get(method) ?? BY_NAME.get(method.replace(/^iridium_/, 'irn_'))
  if (known === undefined) throw new RelayError('InvalidMethod', 'The relay has no such method.')
  return known(connection, params)
}

/**
 * Converts a failure to the error that the client sees. An unexpected one is logged, and its details are
 * withheld.
 */
export function toRelayError(error: unknown): RelayError {
  if (error instanceof RelayError) return error
  log.error('relay_request_failed', { error: describeError(error) })
  return error instanceof ApiError ? new RelayError('StorageError', error.message) : storageError()
}

async function publish(connection: Connection, publication: Publication): Promise<true> {
  const allowance = relayAllowance(connection, 'relayMessages')
  if (allowance.isUsedUp) throw new RelayError('MailboxLimitExceeded', allowance.refusal)
  // On a socket the value is already in memory. It must not be awaited there, or a later request could
  // overtake this publish.
  const known = connection.reach()
  const { watches } = known instanceof Promise ? await known : known
  const own = watches.filter(({ type }) => type === 'publisher')
  const watched = own.length === 0 ? publication : { ...publication, watches: own }
  const result = await connection.objects.topic(publication.topic)('publish', watched)
  if (!result.ok)
    throw new RelayError(result.error, "The topic's mailbox is full of unacknowledged messages.")
  const { message, attestation, ttl } = publication
  // A Topic drops its expired messages at least once a day.
  allowance.add(ROW_BYTES + byteLength(message) + (attestation?.length ?? 0), ttl + DAY)
  usageMeter.countRelayMessage(connection.projectId)
  connection.wake(result.sessions)
  return true
}

function subscribeOne(connection: Connection, params: unknown): Operation {
  const topic = topicOf(params)
  return {
    topics: [topic],
    run: () => subscribeOrThrow(connection, topic).then(() => subscriptionId(topic, connection.clientId)),
  }
}

async function subscribeOrThrow(connection: Connection, topic: string): Promise<void> {
  const refusal = (await subscribe(connection, [topic])).get(topic)
  if (refusal) throw refusal
}

function subscribeMany(
  connection: Connection,
  params: unknown,
  answer: (outcomes: { id: string; error: RelayError | undefined }[]) => unknown,
): Operation {
  // Kotlin, Swift and yttrium resubscribe to all their topics in one batch, however many.
  const asked = readBatch(params, 'topics', MAX_TOPICS_PER_CLIENT).map((item) =>
    isTopic(item) ? item.toLowerCase() : '',
  )
  const topics = asked.filter(Boolean)
  const run = async (): Promise<unknown> => {
    const refusals = topics.length > 0 ? await subscribe(connection, topics) : undefined
    return answer(
      asked.map((topic) => ({
        id: subscriptionId(topic, connection.clientId),
        error: topic ? refusals?.get(topic) : invalidTopic(),
      })),
    )
  }
  return { topics, run }
}

function signApiMessage({ clientId }: Connection, fields: object): Publication {
  return readPublication({ ...fields, ttl: SIGN_TTL }, clientId)
}

function subscribeAndPublish(connection: Connection, topic: string, publications: Publication[]): Operation {
  return answerTrue(
    publications.map((publication) => publication.topic),
    async () => {
      await failingAs('SubscribeFailed', subscribeOrThrow(connection, topic))
      for (const publication of publications)
        await failingAs('PublishFailed', publish(connection, publication))
    },
  )
}

/** The combined methods have their own tags for a step that was refused. */
function failingAs(tag: ErrorTag, step: Promise<unknown>): Promise<unknown> {
  return step.catch((error) => {
    throw error instanceof RelayError && error.data !== 'StorageError'
      ? new RelayError(tag, error.message)
      : error
  })
}

function answerTrue(topics: string[], work: () => Promise<unknown>): Operation {
  return { topics, run: () => work().then(() => true) }
}

function topicOf(params: unknown): string {
  return readTopic(readParams(TopicParams, params).topic)
}
