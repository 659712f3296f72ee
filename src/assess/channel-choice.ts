import { median } from '../dsp/statistics.js';
import type { Limit } from '../standards/result.js';
import type { Channel, Standard } from '../standards/standard.js';
import type { ObservedBurst } from './observations.js';

export interface ChannelChoice {
  centreHz: number;
  /** Of `nominalFrequency`. */
  limit: Limit;
  /** Null if the standard does not assign this frequency. */
  assigned: Channel | null;
  declared: boolean;
}

/** What every channel but the oldest is given. */
const USUAL_TOLERANCE_HZ = 1000;

/** The declared channel, or else the assigned one that the carrier fits best. */
export function chooseChannel(
  standard: Standard,
  declaredHz: number | null,
  bursts: ObservedBurst[],
): ChannelChoice | null {
  const { channels } = standard;
  if (channels.length === 0) return null;
  if (declaredHz !== null) {
    const assigned = channels.find(({ centreHz }) => Math.abs(centreHz - declaredHz) < 1) ?? null;
    return choice(assigned ?? { centreHz: declaredHz, toleranceHz: USUAL_TOLERANCE_HZ }, assigned, true);
  }

  const frequencies = bursts.flatMap(({ values }) => values.frequency ?? values.frequencyS2 ?? []);
  if (frequencies.length === 0) return null;
  const carrierHz = median(frequencies);
  const room = ({ centreHz, toleranceHz }: Channel): number => toleranceHz - Math.abs(carrierHz - centreHz);
  const nearest = channels.reduce((best, channel) => (room(channel) > room(best) ? channel : best));
  return choice(nearest, nearest, false);
}

function choice(
  { centreHz, toleranceHz }: Channel,
  assigned: Channel | null,
  declared: boolean,
): ChannelChoice {
  return {
    centreHz,
    limit: { min: centreHz - toleranceHz, max: centreHz + toleranceHz },
    assigned,
    declared,
  };
}

export function channelName(centreHz: number): string {
  return `${(centreHz / 1e6).toFixed(centreHz % 1000 === 0 ? 3 : 6)} MHz`;
}
