import type { Observations, ObservedBurst, Procedure, Setup } from '../assess/observations.js';
import type { ChecklistAnswer, Paperwork } from '../assess/paperwork.js';
import type { JournalEntry } from './journal.js';
import type { RunHeader } from './run-folder.js';

/** What a journal holds. */
export interface Replay {
  /** One for each beacon: only recordings have more than one. */
  observations: Observations[];
  /** On the bench's clock. */
  lastTimeS: number;
}

/**
 * Rebuilds what a run has seen from its journal.
 * `withBursts: false` saves their memory where only the state of the steps is wanted.
 */
export function replay(
  header: RunHeader,
  entries: Iterable<JournalEntry>,
  { withBursts = true } = {},
): Replay {
  const all: Observations[] = [];
  const byEvidence = new Map<string, ObservedBurst>();
  const share = textSharer();
  let lastTimeS = header.startS;

  for (const entry of entries) {
    const run = all.at(-1);
    const procedure = run?.procedures.at(-1);
    lastTimeS = Math.max(lastTimeS, timeOf(entry) ?? lastTimeS);
    switch (entry.type) {
      case 'recording': {
        const beacon = entry.declared ? header.beacon : null;
        all.push({
          ...blank(header, entry.setup),
          beacon,
          procedures: entry.procedures,
          channelHz: entry.channelHz,
        });
        break;
      }
      case 'start':
        if (run) resume(run, entry.setup, entry.paperwork);
        else all.push({ ...blank(header, entry.setup), paperwork: entry.paperwork });
        all[0].beacon &&= { ...all[0].beacon, antenna: entry.antenna };
        break;
      case 'begin':
        markBroken(procedure);
        run?.procedures.push({
          ...notRun(entry.step, entry.kind, entry.condition),
          attempt: entry.attempt,
          status: 'running',
          reason: null,
          startS: entry.timeS,
        });
        break;
      case 'event':
        procedure?.events.push(entry.event);
        break;
      case 'chamber':
        if (withBursts) procedure?.chamber.push(entry.reading);
        break;
      case 'burst':
        if (!withBursts) break;
        run?.bursts.push(share(entry.burst));
        if (entry.burst.evidence) byEvidence.set(entry.burst.evidence, entry.burst);
        break;
      case 'discard':
        Object.assign(byEvidence.get(entry.evidence) ?? {}, { evidence: null });
        break;
      case 'answer':
        if (run) addAnswer(run, entry.answer);
        break;
      case 'end':
        Object.assign(procedure ?? {}, { status: entry.status, reason: entry.reason, endS: entry.timeS });
        break;
    }
  }

  for (const run of all) {
    markBroken(run.procedures.at(-1));
    const begun = new Set(run.procedures.map(({ step }) => step));
    const waiting = header.steps.filter(({ name }) => !begun.has(name));
    run.procedures.push(...waiting.map(({ name, kind, condition }) => notRun(name, kind, condition)));
  }
  return { observations: all, lastTimeS };
}

function blank(header: RunHeader, setup: Setup): Observations {
  return {
    beacon: header.beacon,
    channelHz: header.beacon?.channelHz ?? null,
    setup,
    typeApproval: header.typeApproval,
    procedures: [],
    bursts: [],
    paperwork: { antenna: null, oscillator: null, answers: [] },
  };
}

function notRun(step: string, kind: Procedure['kind'], condition: string): Procedure {
  const reason = 'The run ended before this step. Go on with --resume.';
  return {
    step,
    kind,
    condition,
    attempt: 1,
    status: 'not-run',
    reason,
    startS: null,
    endS: null,
    events: [],
    chamber: [],
  };
}

/** A procedure without an `end` was cut off by a crash. */
function markBroken(procedure: Procedure | undefined): void {
  if (procedure?.status !== 'running') return;
  procedure.status = 'interrupted';
  procedure.reason = 'The run was cut off during this step.';
}

/** The bench may have changed in between. The record lists all equipment, and keeps the larger uncertainty. */
function resume(run: Observations, setup: Setup, paperwork: Paperwork): void {
  const earlier = run.setup;
  const uncertainty = { ...setup.uncertainty };
  for (const key of Object.keys(uncertainty) as (keyof typeof uncertainty)[]) {
    const [before, now] = [earlier.uncertainty[key], uncertainty[key]];
    uncertainty[key] = before === null || now === null ? null : Math.max(before, now);
  }
  const replaced = earlier.equipment.filter(
    (old) =>
      !setup.equipment.some(
        ({ role, model, serial }) => role === old.role && model === old.model && serial === old.serial,
      ),
  );
  const changes =
    earlier.pathLossDb === setup.pathLossDb
      ? []
      : [`The path loss was ${earlier.pathLossDb} dB before the run was resumed.`];
  run.setup = {
    ...setup,
    simulated: earlier.simulated || setup.simulated,
    equipment: [...replaced, ...setup.equipment],
    uncertainty,
    notes: [...new Set([...earlier.notes, ...setup.notes, ...changes])],
  };
  run.paperwork = { ...paperwork, answers: run.paperwork.answers };
  for (const answer of paperwork.answers) addAnswer(run, answer);
}

/** The latest answer counts, but the record says what it replaced. */
function addAnswer({ paperwork, setup }: Observations, answer: ChecklistAnswer): void {
  const old = paperwork.answers.find(({ id }) => id === answer.id);
  if (old && (old.answer !== answer.answer || old.value !== answer.value)) {
    const value = old.value === null ? '' : ` (${old.value})`;
    setup.notes.push(
      `Checklist item ${old.id} was first answered "${old.answer}"${value} by ${old.operator} at ${old.time}.`,
    );
  }
  paperwork.answers = [...paperwork.answers.filter((other) => other !== old), answer];
}

function timeOf(entry: JournalEntry): number | undefined {
  if ('timeS' in entry) return entry.timeS;
  if (entry.type === 'event') return entry.event.timeS;
  if (entry.type === 'chamber') return entry.reading.timeS;
  return entry.type === 'burst' && entry.burst.start?.dated ? entry.burst.start.timeS : undefined;
}

/** Thousands of bursts repeat the same bits and remarks; each then holds the same object, not a copy. */
function textSharer(): (burst: ObservedBurst) => ObservedBurst {
  const seen = new Map<string, unknown>();
  const share = <T>(value: T): T => {
    const key = JSON.stringify(value);
    if (!seen.has(key)) seen.set(key, value);
    return seen.get(key) as T;
  };
  return (burst) =>
    Object.assign(burst, {
      bits: share(burst.bits),
      step: share(burst.step),
      bounds: share(burst.bounds),
      unmeasured: share(burst.unmeasured),
      notes: share(burst.notes),
    });
}
