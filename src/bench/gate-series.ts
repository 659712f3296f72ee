import type { Clock } from '../../instruments/clock.js';
import type { Gate } from '../../instruments/drivers/roles.js';
import { mean } from '../dsp/statistics.js';
import { BenchError } from '../errors.js';
import type { BurstMeasurement, GateMethod } from '../measure/measurement.js';
import { shortTermStability } from '../measure/series.js';
import { type Connection, InstrumentFault } from './connection.js';
import { PATIENT_S, persist } from './recovery.js';
import { NO_COUNT, referenceLost } from './status.js';
import { Wait } from './waiting.js';

/** The nominal timing of C/S T.001 section 2: a counter cannot see the beacon's own. */
const CARRIER_S = 0.16;
const BIT_S = 1 / 400;
const BURST_DURATIONS_S = [0.44, 0.52];
/** Counters start at a quarter or half of the power, about this share of a rise time before the 90 % point. */
const LEAD_IN_RISE_TIMES = 0.65;
const USUAL_RISE_S = 0.001;
const REST_OF_BURST_S = 0.5;

/** S2 and S3 in turn, from the middle of their first half-bit and then from the middle of their second. */
const CYCLE = [
  { gates: 0, bits: 0.25 },
  { gates: 1, bits: 0.25 },
  { gates: 0, bits: 0.75 },
  { gates: 1, bits: 0.75 },
];
/** Whole cycles, with more than the 18 differences that short-term stability takes. */
export const GATE_SERIES_BURSTS = 20;

export function gateS1({ s1DelayS, s1LengthS }: GateMethod): Gate {
  return { delayS: s1DelayS, lengthS: s1LengthS };
}

/**
 * In ppb, from readings in the order of CYCLE. A gate whose ends lie on opposite phases reads 3.5 Hz off.
 * Half a bit later both ends are inverted, and so is that error: half the difference of the two is taken out.
 */
export function stabilityOfCycles(readingsHz: number[]): number {
  const means = CYCLE.map((_, place) => mean(readingsHz.filter((_, i) => i % CYCLE.length === place)));
  const corrected = readingsHz.map(
    (hz, i) => hz - (means[i % CYCLE.length] - means[(i + 2) % CYCLE.length]) / 2,
  );
  return shortTermStability(corrected.slice(1).map((s3, i) => ({ s2: corrected[i], s3 }))).value;
}

/** Counts bursts, and reads S2 on one and S3 on the next: all that one gate a burst can show of short-term stability. */
export class GateSeries {
  private readonly readingsHz: number[] = [];

  /** `envelope` is what zero span has shown of the beacon's timing, if anything. */
  constructor(
    private readonly counter: Connection<'counter'>,
    private readonly method: GateMethod,
    private readonly envelope: Pick<BurstMeasurement, 'values' | 'bounds'>,
    private readonly clock: Clock,
  ) {}

  /** Resolves when a burst has come and gone. */
  async next(timeoutS: number, signal: AbortSignal | undefined): Promise<void> {
    this.readingsHz.push(await persist(() => this.read(timeoutS, signal), this.clock, PATIENT_S, signal));
    await this.clock.sleep(REST_OF_BURST_S, signal);
  }

  stabilityPpb(): number {
    return stabilityOfCycles(this.readingsHz.slice(0, GATE_SERIES_BURSTS));
  }

  private nextGate(): Gate {
    const { s2FirstBit, gateBits } = this.method;
    const { powerRiseTime = USUAL_RISE_S, burstDuration = NaN } = this.envelope.values;
    const riseS = this.envelope.bounds.powerRiseTime ? Math.min(powerRiseTime, USUAL_RISE_S) : powerRiseTime;
    // One clock times the whole burst, so its length tells how fast that runs.
    const pace =
      BURST_DURATIONS_S.map((nominalS) => burstDuration / nominalS).find(
        (ratio) => Math.abs(ratio - 1) < 0.02,
      ) ?? 1;
    const { gates, bits } = CYCLE[this.readingsHz.length % CYCLE.length];
    const startS = CARRIER_S + (s2FirstBit - 1 + gates * gateBits + bits) * BIT_S;
    return { delayS: LEAD_IN_RISE_TIMES * riseS + pace * startS, lengthS: pace * gateBits * BIT_S };
  }

  private async read(timeoutS: number, signal: AbortSignal | undefined): Promise<number> {
    const { counter } = this;
    const measurement = await counter.prepare((instrument) => instrument.gate(this.nextGate()));
    await measurement.arm();
    const wait = new Wait(this.clock, { timeoutS, signal });
    wait.begin();
    if (!(await wait.until(() => measurement.done(), 0))) {
      await measurement.abort();
      throw new BenchError(
        'The bursts stopped while the counter waited for them. Check that the beacon is on.',
      );
    }
    const reading = await measurement.fetch();
    if (!reading) throw new InstrumentFault(NO_COUNT);
    const status = await counter.use((instrument) => instrument.status());
    if (status.referenceLost) throw new InstrumentFault(referenceLost(counter));
    return reading.frequencyHz;
  }
}
