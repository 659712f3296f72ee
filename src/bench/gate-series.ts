import type { Clock } from '../../instruments/clock.js';
import type { Gate } from '../../instruments/drivers/roles.js';
import { BenchError } from '../errors.js';
import type { GateMethod } from '../measure/measurement.js';
import { shortTermStability } from '../measure/series.js';
import { type Connection, InstrumentFault } from './connection.js';
import { referenceLost } from './status.js';
import { Wait } from './waiting.js';

/** Nominal, C/S T.001 2.2.3 and 2.3.4: a counter cannot see the beacon's own. */
const CARRIER_S = 0.16;
const BIT_S = 1 / 400;
/** The gates lie a quarter of a bit late, where the phase has settled. */
const SETTLING_BITS = 0.25;
const REST_OF_BURST_S = 0.5;

/** One more than the 18 differences that short-term stability takes. */
export const GATE_SERIES_BURSTS = 19;

export function gateS1({ s1DelayS, s1LengthS }: GateMethod): Gate {
  return { delayS: s1DelayS, lengthS: s1LengthS };
}

/** Counts bursts, and reads S2 on one and S3 on the next: all that one gate a burst can show of short-term stability. */
export class GateSeries {
  private readonly readingsHz: number[] = [];

  constructor(
    private readonly counter: Connection<'counter'>,
    private readonly method: GateMethod,
    private readonly clock: Clock,
  ) {}

  /** Resolves when a burst has come and gone. */
  async next(timeoutS: number, signal: AbortSignal | undefined): Promise<void> {
    const { counter, clock } = this;
    const { s2FirstBit, gateBits } = this.method;
    const firstBit = s2FirstBit + (this.readingsHz.length % 2) * gateBits;
    const gate = { delayS: CARRIER_S + (firstBit - 1 + SETTLING_BITS) * BIT_S, lengthS: gateBits * BIT_S };
    const measurement = await counter.prepare((instrument) => instrument.gate(gate));
    await measurement.arm();
    const wait = new Wait(clock, { timeoutS, signal });
    wait.begin();
    if (!(await wait.until(() => measurement.done(), 0))) {
      await measurement.abort();
      throw new BenchError('The bursts stopped while the spectrum was held. Check that the beacon is on.');
    }
    const reading = await measurement.fetch();
    if (!reading) throw new InstrumentFault('The counter gave no reading. Check its cable and input level.');
    if ((await counter.use((instrument) => instrument.status())).referenceLost) {
      throw new InstrumentFault(referenceLost(counter));
    }
    this.readingsHz.push(reading.frequencyHz);
    await clock.sleep(REST_OF_BURST_S, signal);
  }

  /** In ppb, from the first bursts. */
  stability(): { value: number; noise: number } {
    const readings = this.readingsHz.slice(0, GATE_SERIES_BURSTS);
    return shortTermStability(readings.slice(1).map((s3, i) => ({ timeS: i, s1: s3, s2: readings[i], s3 })));
  }
}
