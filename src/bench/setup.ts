import type { Equipment, Setup } from '../assess/observations.js';
import type { Generation } from '../coding/message.js';
import type { BenchConfig } from './config.js';
import { lossAt } from './path-loss.js';
import { type Rack, connectionsOf, hasIq } from './rack.js';
import { type Signal, channelOf } from './target.js';
import { ASSUMED_LATENCY_S } from './timeline.js';

export function describeSetup(config: BenchConfig, rack: Rack, beacon: Signal | null): Setup {
  const { analyzer, counter, powerSensor } = config.instruments;
  const givesPower = powerSensor ?? analyzer;
  const path = (givesPower ?? counter)?.pathLoss;
  const equipment = equipmentOf(config, rack);
  return {
    source: 'instruments',
    simulated: config.simulator !== null || equipment.some(({ serial }) => /(^|\/)SIM/.test(serial)),
    laboratory: config.laboratory,
    equipment,
    pathLossDb: path ? lossAt(path, channelOf(beacon)) : null,
    shielded: config.shielded,
    uncertainty: {
      levelDb: givesPower?.uncertainty.levelDb ?? null,
      pathLossDb: path?.uncertaintyDb ?? null,
      linearityDb: analyzer?.uncertainty.linearityDb ?? null,
      referenceAccuracy: config.reference.accuracy,
      referenceStability: config.reference.stability,
      phaseRad: analyzer?.uncertainty.phaseRad ?? null,
    },
    untrustedClock: null,
    notes: notesOf(config, rack, beacon?.generation ?? 1),
  };
}

function equipmentOf({ reference }: BenchConfig, rack: Rack): Equipment[] {
  const instruments = connectionsOf(rack).map(({ role, identity, config }) => ({
    role,
    ...identity,
    resource: config.resource,
    calibrationDue: config.calibrationDue,
  }));
  if (reference.name === null) return instruments;
  const unnamed = { maker: '', serial: '', firmware: '', resource: '' };
  return [
    ...instruments,
    { role: 'reference', ...unnamed, model: reference.name, calibrationDue: reference.calibrationDue },
  ];
}

function notesOf(config: BenchConfig, rack: Rack, generation: Generation): string[] {
  const { analyzer, powerSensor } = rack;
  const counter = generation === 1 ? rack.counter : undefined;
  const iq = hasIq(rack);
  const latencyAssumed = (analyzer ?? counter)?.config.uncertainty.latencyS === null;
  return [
    iq && counter && "The counter reads gate S1 of each burst, and is held against the analyzer's value.",
    !iq &&
      counter &&
      'The counter reads one gate a burst. Nominal frequency, slope and residual come from S1; short-term stability from S2 and S3 of successive bursts, as an upper bound.',
    !iq &&
      analyzer &&
      'Without I/Q, the envelope comes from zero span, and the mask from max hold in segments that are each swept within one burst.',
    powerSensor &&
      `Power comes from the power sensor${analyzer ? ', and is held against the analyzer' : ''}.`,
    "Burst times come from the counter's timestamps where it gives any, else from the computer's clock.",
    latencyAssumed &&
      `The time that the instrument takes to report a burst is assumed to vary by ${ASSUMED_LATENCY_S * 1000} ms (k = 1).`,
    config.reference.source === 'internal' && 'The instruments run from their own internal references.',
  ].filter((note) => typeof note === 'string');
}
