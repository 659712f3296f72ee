import { trustedMessage } from '../../assess/context.js';
import { verdictOf } from '../../assess/assess.js';
import type { RunRecord } from '../../record/record.js';
import { blankResult } from '../../standards/judge.js';
import type { Result } from '../../standards/result.js';
import type { Database } from './schema.js';

const UNIQUE_HEX_ID = {
  id: 'uniqueHexId',
  title: 'Unique Hex ID',
  unit: '',
  limit: null,
  clause: 'Production records',
};
const EXPECTED = 'on no other serial';

/** The second generation's 15 Hex ID is the start of its 23 Hex ID. */
export function fifteenOf(hexId: string): string {
  return hexId.slice(0, 15);
}

/** Those that were received beyond doubt. */
export function hexIdsOf({ bursts }: RunRecord): string[] {
  const sound = bursts.filter(({ benchFault }) => benchFault === null);
  return [
    ...new Set(
      sound.flatMap(
        (burst, index) =>
          trustedMessage({ burst, index, message: burst.message, afterLoss: false })?.hexId ?? [],
      ),
    ),
  ];
}

/** A unit that sends what its order does not say must not take the ID from the unit that it is meant for. */
function isMiscoded({ results }: RunRecord): boolean {
  const verdict = (id: string): string | undefined => results.find((result) => result.id === id)?.verdict;
  return verdict('hexId') === 'fail' || (verdict('hexId') !== 'pass' && verdict('declaredCoding') === 'fail');
}

async function ownerOf(db: Database, hexId: string, claimant: string | null): Promise<string | undefined> {
  if (claimant !== null) {
    await db
      .insertInto('bench406_hex_ids')
      .values({ hex_id: hexId, serial: claimant, passed: 0 })
      .onConflict((conflict) => conflict.column('hex_id').doNothing())
      .execute();
  }
  const row = await db
    .selectFrom('bench406_hex_ids')
    .select('serial')
    .where('hex_id', '=', hexId)
    .executeTakeFirst();
  return row?.serial;
}

async function uniqueness(db: Database, serial: string, record: RunRecord): Promise<Partial<Result>> {
  const hexIds = hexIdsOf(record);
  if (hexIds.length === 0) return { reason: 'No Hex ID was received.' };
  if (hexIds.length > 1)
    return { verdict: 'fail', observed: hexIds.join(', '), reason: 'The bursts carry different Hex IDs.' };
  const hexId = fifteenOf(hexIds[0]);
  const owner = (await ownerOf(db, hexId, isMiscoded(record) ? null : serial)) ?? serial;
  if (owner === serial) return { verdict: 'pass', observed: EXPECTED };
  return {
    verdict: 'fail',
    observed: `on ${owner}`,
    reason: `Hex ID ${hexId} already belongs to serial ${owner}.`,
  };
}

/**
 * Adds the result that only the database can give, inside the transaction that stores the unit.
 * An ID that has passed is its serial's for good, since a certificate may have left with it. One that never
 * passed is free again once its serial passes with another.
 */
export async function settleHexId(db: Database, serial: string, record: RunRecord): Promise<RunRecord> {
  const result = {
    ...blankResult(UNIQUE_HEX_ID, 'self-test'),
    expected: EXPECTED,
    ...(await uniqueness(db, serial, record)),
  };
  const results = [...record.results, result];
  const verdict = verdictOf(results);
  if (verdict === 'pass') {
    await db
      .updateTable('bench406_hex_ids')
      .set({ passed: 1 })
      .where('hex_id', '=', fifteenOf(hexIdsOf(record)[0]))
      .execute();
    await db.deleteFrom('bench406_hex_ids').where('serial', '=', serial).where('passed', '=', 0).execute();
  }
  return { ...record, results, verdict };
}
