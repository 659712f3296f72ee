import { createHash } from 'node:crypto';
import type { SimulatorRemote, Unit } from '../../instruments/simulator/remote.js';
import { type Generation, encode } from '../coding/index.js';
import type { Beacon } from '../inputs/beacon.js';
import type { StandardId } from '../standards/result.js';
import type { OrderLine, WorkOrder } from './work-order.js';

/**
 * A serial that holds the word, or whose last two digits are one of the endings, has the fault of its generation.
 * So a run through a hundred labels meets a few.
 */
const FAULTS = [
  { word: 'WEAK', endings: [7, 58], 1: 'power=34.2', 2: 'iqAmplitudeRatio' },
  { word: 'SPUR', endings: [13], 1: 'spuriousMargin=-3', 2: 'spuriousMargin' },
  { word: 'SLOW', endings: [37], 1: 'modulationRiseTime=0.00029', 2: 'powerRiseTime' },
  { word: 'PHASE', endings: [94], 1: 'phasePositive=1.24', 2: 'evm' },
];
/** Good units lie about these values, by this standard deviation. */
const SPREADS: Record<Generation, Record<string, [mean: number, deviation: number]>> = {
  1: {
    power: [37.1, 0.3],
    phasePositive: [1.11, 0.012],
    phaseNegative: [-1.09, 0.012],
    modulationRiseTime: [150e-6, 9e-6],
    modulationFallTime: [145e-6, 9e-6],
    powerRiseTime: [1.2e-3, 0.08e-3],
  },
  2: { evm: [0.9, 0.1], powerRiseTime: [0.25e-3, 0.02e-3] },
};
/** Simulated time between two units, in which a fault of the bench passes. */
const CHANGE_OVER_S = 20;
/** `COPY-A1` sends the Hex ID of `A1`, and its work order has the same slip. */
const COPY = /^COPY-/i;

function digestOf(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

/** A test coding made from the serial, with enough bits that two serials never meet by chance. */
function messageOf(serial: string, { generation }: Beacon): NonNullable<Unit['message']> {
  const digest = digestOf(serial.replace(COPY, ''));
  return generation === 1
    ? { protocol: 'test-user', countryCode: 227, testData: digest.readUIntBE(0, 5) }
    : {
        countryCode: 227,
        testProtocol: true,
        beaconType: 'EPIRB',
        tac: 10_000 + (digest.readUInt16BE(0) % 50_000),
        serialNumber: digest.readUInt16BE(2) % 16_384,
      };
}

function faultsOf(serial: string, { generation }: Beacon): string[] {
  const digest = digestOf(serial);
  const spread = Object.entries(SPREADS[generation]).map(([id, [mean, deviation]], index) => {
    // The sum of three even draws is nearly normal, and never beyond three deviations.
    const sum = digest[3 * index] + digest[3 * index + 1] + digest[3 * index + 2];
    return `${id}=${mean + (deviation * (sum - 382.5)) / 128}`;
  });
  const ending = Number(/\d?\d$/.exec(serial)?.[0]);
  const faults = FAULTS.filter(({ word, endings }) => serial.includes(word) || endings.includes(ending));
  return [...spread, ...faults.map((fault) => fault[generation])];
}

/** Takes any serial, and expects of each the Hex ID that its simulated unit is given. */
export function demoOrder(model: Beacon, standard: StandardId): WorkOrder {
  return {
    summary:
      'Any serial is a simulated unit. Try A-1, then WEAK-1, SPUR-1, MISCODED-1, COPY-A-1, SILENT-1 and OVERLOAD-1.',
    lineOf: (serial) => ({
      serial,
      lot: null,
      hexId: encode({ generation: model.generation, standard, ...messageOf(serial, model) }).hexId,
      coding: {},
    }),
  };
}

/** Puts the simulated unit of a serial on the bench. */
export async function connectDemoUnit(
  simulator: SimulatorRemote,
  { serial }: OrderLine,
  model: Beacon,
): Promise<void> {
  const capitals = serial.toUpperCase();
  await simulator.clock.sleep(CHANGE_OVER_S);
  await simulator.nextUnit({
    message: messageOf(capitals.includes('MISCODED') ? `another ${serial}` : serial, model),
    faults: faultsOf(capitals, model),
    silent: capitals.includes('SILENT'),
  });
  if (capitals.includes('OVERLOAD')) await simulator.injectFault('analyzer', 'overload');
}
