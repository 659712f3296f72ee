import type { Clock } from '../../instruments/clock.js';
import type { Gate, GateReading, Measurement } from '../../instruments/drivers/roles.js';
import type { Generation } from '../coding/message.js';
import { CAPTURE_PLANS, TRIGGER_DBM } from './capture-plan.js';
import { InstrumentFault } from './connection.js';
import { lossAt } from './path-loss.js';
import { type Rack, hasIq } from './rack.js';
import type { BurstCapture, Receiver } from './receiver.js';
import { OVERLOADED, referenceLost, requireLock } from './status.js';
import { type Completion, Wait } from './waiting.js';

/** Every instrument is done with a burst this long after any other. */
const SPREAD_S = 1.5;
/** The counter is polled this seldom, so that the analyzer's polls stay close together. */
const COUNTER_POLL_S = 0.25;
/** A gate that opens this soon after arming may have opened on a burst that was under way. */
const AT_ARMING_S = 0.1;

/** What the bench is to look for. The rack holds only the instruments that take part. */
export interface Target {
  rack: Rack;
  receiver: Receiver | null;
  generation: Generation;
  channelHz: number;
  gate: Gate;
}

/** What each instrument made of one burst. Null where there is no such instrument, or it has no reading. */
export interface Sighting {
  /** Of the analyzer, or else of the counter. */
  completion: Completion;
  capture: BurstCapture | null;
  gate: GateReading | null;
  /** At the beacon's port. */
  sensorDbm: number | null;
  /** Why none of it can be trusted. */
  spoiled: string | null;
}

/** The measuring instruments, set up to catch the same burst. The analyzer leads, or else the counter. */
export class Watch {
  private counterArmedS = 0;
  private counterPolledS = 0;
  private counterDoneS: number | null = null;

  private constructor(
    private readonly target: Target,
    private readonly clock: Clock,
    private readonly analyzer: Measurement<BurstCapture> | undefined,
    private readonly counter: Measurement<GateReading | null> | undefined,
    private readonly sensor: Measurement<number | null> | undefined,
  ) {}

  static async setUp(target: Target, clock: Clock): Promise<Watch> {
    const { rack, receiver, channelHz } = target;
    const plan = CAPTURE_PLANS[target.generation];
    const analyzer = await (hasIq(rack) ? receiver?.iq(plan) : receiver?.zeroSpan(plan));
    const counter = await rack.counter?.prepare((instrument) => instrument.gate(target.gate));
    const sensorLossDb = rack.powerSensor ? lossAt(rack.powerSensor.config.pathLoss, channelHz) : 0;
    const triggerDbm = (receiver?.triggerDbm ?? TRIGGER_DBM) - sensorLossDb;
    const sensor = await rack.powerSensor?.prepare((instrument) =>
      instrument.burstAverage({ frequencyHz: channelHz, triggerDbm }),
    );
    for (const connection of [rack.analyzer, rack.counter]) if (connection) await requireLock(connection);
    // One setting may have undone another, which is better found now than after a silence.
    await (rack.analyzer ?? rack.counter)?.confirmSettings();
    return new Watch(target, clock, analyzer, counter, sensor);
  }

  async arm(): Promise<void> {
    await this.analyzer?.arm();
    await this.sensor?.arm();
    await this.armCounter();
  }

  async abort(): Promise<void> {
    await Promise.all([this.analyzer?.abort(), this.counter?.abort(), this.sensor?.abort()]);
  }

  /** Call it after `abort`. Silence is the beacon's only if the instrument could have heard it. */
  async confirmHearing(): Promise<void> {
    const { rack } = this.target;
    await (rack.analyzer ?? rack.counter)?.confirmSettings();
    const fault = await this.readStatus();
    if (fault) throw new InstrumentFault(fault);
  }

  /** Null if the time ran out. The instruments are then still armed. */
  async sight(wait: Wait): Promise<Sighting | null> {
    const { analyzer, counter, target } = this;
    const leader = analyzer ?? counter;
    const completion = await wait.until(
      async () => (await leader?.done()) ?? false,
      CAPTURE_PLANS[target.generation].durationS,
      () => this.mindCounter(),
    );
    if (!completion) {
      if (this.counterDoneS !== null) await this.settleLoneGate();
      return null;
    }
    const gateOpenedS = completion.timeS - target.gate.lengthS - target.gate.delayS;
    if (!analyzer && !wait.triggered && gateOpenedS < this.counterArmedS + AT_ARMING_S)
      throw new InstrumentFault('The counter was armed as a burst came, so its gate may lie in the message.');
    const capture = (await analyzer?.fetch()) ?? null;
    const gate = await this.collect(counter, !analyzer || this.counterDoneS !== null);
    const inputDbm = await this.collect(this.sensor, false);
    const { powerSensor } = target.rack;
    const sensorDbm =
      powerSensor && inputDbm !== null
        ? inputDbm + lossAt(powerSensor.config.pathLoss, target.channelHz)
        : null;
    return { completion, capture, gate, sensorDbm, spoiled: await this.readStatus() };
  }

  private async armCounter(): Promise<void> {
    await this.counter?.arm();
    this.counterArmedS = this.counterPolledS = this.clock.nowS();
    this.counterDoneS = null;
  }

  /** Notices a gate that no capture follows. Resolves to when it wants to look again. */
  private async mindCounter(): Promise<number> {
    if (!this.analyzer || !this.counter) return Infinity;
    const nowS = this.clock.nowS();
    if (this.counterDoneS === null && nowS - this.counterPolledS >= COUNTER_POLL_S) {
      this.counterPolledS = nowS;
      if (await this.counter.done()) this.counterDoneS = nowS;
    }
    if (this.counterDoneS === null) return Infinity;
    if (nowS < this.counterDoneS + SPREAD_S) return this.counterDoneS + SPREAD_S;
    await this.settleLoneGate();
    await this.armCounter();
    return Infinity;
  }

  /** A gate in a burst that was under way at arming means nothing. Any other is a burst that the analyzer missed. */
  private async settleLoneGate(): Promise<void> {
    const reading = await this.counter?.fetch();
    const doneS = this.counterDoneS ?? 0;
    const captureMayFollow = this.clock.nowS() < doneS + CAPTURE_PLANS[this.target.generation].durationS;
    if (!reading || captureMayFollow || doneS - this.counterArmedS < SPREAD_S / 2) return;
    this.target.receiver?.lowerTrigger();
    throw new InstrumentFault(
      `The counter saw a burst at ${(reading.frequencyHz / 1e6).toFixed(4)} MHz that did not trigger the analyzer. Check the analyzer's cable, the path loss and the beacon's channel.`,
    );
  }

  private async collect<T>(measurement: Measurement<T | null> | undefined, done: boolean): Promise<T | null> {
    if (!measurement) return null;
    const wait = new Wait(this.clock, { timeoutS: SPREAD_S / 2 });
    wait.begin();
    if (done || (await wait.until(() => measurement.done(), 0))) return measurement.fetch();
    await measurement.abort();
    return null;
  }

  private async readStatus(): Promise<string | null> {
    const { rack, receiver } = this.target;
    for (const connection of [rack.analyzer, rack.counter]) {
      if (!connection) continue;
      const status = await connection.use((instrument) => instrument.status());
      if (status.referenceLost) return referenceLost(connection);
      if (!status.overload) continue;
      if (connection.role === 'counter') return 'The counter was overloaded. Add attenuation.';
      receiver?.raiseRange();
      return OVERLOADED;
    }
    return null;
  }
}
