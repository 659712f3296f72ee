import { assess, assessProcedure } from '../assess/assess.js';
import type { MessageOf } from '../assess/context.js';
import type { Observations, ObservedBurst } from '../assess/observations.js';
import { decodeBits } from '../coding/index.js';
import type { Message } from '../coding/message.js';
import type { Judging } from '../inputs/plan.js';
import type { BurstTraces } from '../measure/measurement.js';
import { SOFTWARE } from '../software.js';
import { STANDARDS, resolveStandard } from '../standards/index.js';
import type { Result } from '../standards/result.js';
import { RECORD_FORMAT_VERSION, type RunRecord } from './record.js';

export interface AssembleOptions {
  plan: string;
  id?: string;
  startS?: number;
  endS?: number;
  manifestSha256?: string;
  /** The plots of a burst, by its index. */
  tracesOf?: (burst: number) => BurstTraces | null;
}

/** Decodes each distinct message once. */
export function messageReader({ standard }: Judging): MessageOf {
  const messages = new Map<string, Message>();
  return ({ bits, generation, selfTest }) => {
    if (bits === null) return null;
    const key = `${Number(selfTest)}${bits}`;
    const message = messages.get(key) ?? decodeBits(bits, { generation, selfTest, standard });
    messages.set(key, message);
    return message;
  };
}

export function isoTime(timeS: number): string {
  return new Date(Math.round(timeS * 1000)).toISOString();
}

/** The day and time in UTC, and four random digits for runs that start in the same second. */
export function newRunId(timeS: number): string {
  const stamp = isoTime(timeS).slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
  return `${stamp}-${crypto.randomUUID().slice(0, 4)}`;
}

/** Judges what was observed, and gathers all that a report needs. */
export function assembleRecord(
  observations: Observations,
  asked: Judging,
  options: AssembleOptions,
): RunRecord {
  // A recording may also hold a beacon of the other generation, which has its own standard.
  const generation = observations.bursts.at(0)?.generation ?? STANDARDS[asked.standard].generation;
  const judging =
    generation === STANDARDS[asked.standard].generation
      ? asked
      : { ...asked, standard: resolveStandard(undefined, generation) };
  const messageOf = messageReader(judging);
  const { verdict, results, clauses, warnings, channelHz } = assess(observations, judging, messageOf);
  const { beacon, setup, procedures, bursts, paperwork } = observations;
  const conditions = new Map(procedures.map(({ step, condition }) => [step, condition]));
  const { startS = Date.now() / 1000, endS = startS, tracesOf } = options;
  return {
    formatVersion: RECORD_FORMAT_VERSION,
    verdict,
    id: options.id ?? newRunId(startS),
    simulated: setup.simulated,
    software: SOFTWARE,
    plan: options.plan,
    standard: { id: judging.standard, title: STANDARDS[judging.standard].title },
    judging,
    startedAt: isoTime(startS),
    finishedAt: isoTime(endS),
    beacon,
    channelHz,
    setup,
    procedures,
    bursts: bursts.map((burst) => ({
      time: burst.start?.dated ? isoTime(burst.start.timeS) : null,
      condition: conditions.get(burst.step) ?? 'ambient',
      message: messageOf(burst),
      ...burst,
    })),
    results,
    clauses,
    paperwork,
    traces: (tracesOf ? burstsToPlot(bursts, results) : []).flatMap((burst) => {
      const traces = tracesOf?.(burst);
      return traces ? [{ burst, traces }] : [];
    }),
    warnings: [...new Set([...warnings, ...earlierFailures(observations, judging, messageOf)])],
    manifestSha256: options.manifestSha256 ?? null,
  };
}

/** The first burst of each attempt, the worst under the mask, and those that gave a failing value. */
function burstsToPlot(bursts: ObservedBurst[], results: Result[]): number[] {
  const firsts = new Map<string, number>();
  bursts.forEach(({ step, attempt, benchFault }, index) => {
    if (benchFault === null && !firsts.has(`${step}/${attempt}`)) firsts.set(`${step}/${attempt}`, index);
  });
  const worst = results.filter(({ id, verdict }) => id === 'spuriousMargin' || verdict === 'fail');
  return [...new Set([...firsts.values(), ...worst.flatMap(({ burst }) => burst ?? [])])].sort(
    (a, b) => a - b,
  );
}

/** Only the last attempt is judged, but repeating a step must not hide that it once failed. */
function earlierFailures(observations: Observations, judging: Judging, messageOf: MessageOf): string[] {
  const { procedures } = observations;
  return procedures
    .filter(({ step, attempt }) => procedures.some((other) => other.step === step && other.attempt > attempt))
    .flatMap((procedure) => {
      const failed = assessProcedure(observations, procedure, judging, messageOf).filter(
        ({ verdict }) => verdict === 'fail',
      );
      const ids = failed.map(({ id }) => id).join(', ');
      return ids
        ? [
            `Attempt ${procedure.attempt} of ${procedure.step} failed (${ids}). Only its last attempt is judged.`,
          ]
        : [];
    });
}
