import { BAND_HZ } from '../captures/band.js';
import type { Generation } from '../coding/message.js';
import { STANDARDS } from '../standards/index.js';

/** The widest tolerance that any standard gives a new beacon. */
const NEAR_HZ = 2e3;

/** Where a beacon's carrier belongs: on the declared channel, or else on one that has been assigned. */
export function expectedCarriers(generation: Generation, channelHz: number | null): number[] {
  if (generation === 2) return [BAND_HZ.center];
  return channelHz === null ? STANDARDS.t001.channels.map(({ centreHz }) => centreHz) : [channelHz];
}

export function isOnChannel(frequencyHz: number, carriersHz: number[], slackHz = 0): boolean {
  return carriersHz.some((carrierHz) => Math.abs(frequencyHz - carrierHz) <= NEAR_HZ + slackHz);
}
