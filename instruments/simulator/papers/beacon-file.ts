import { stringify } from 'yaml';
import { declaredIdentity } from '../beacon/messages.js';
import type { Profile } from '../beacon/profile.js';
import type { Traits } from '../beacon/traits.js';
import { antennaTable } from './antenna.js';
import { oscillatorTable } from './oscillator.js';

/** A day on which the channel was open for type approval (C/S T.012, Table H.2). */
function submissionDate(channelHz: number): string {
  const dates: Record<number, string> = {
    406.025e6: '2001-03-05',
    406.028e6: '2006-03-06',
    406.037e6: '2011-03-07',
    406.04e6: '2016-03-07',
  };
  return dates[channelHz] ?? '2025-03-03';
}

function beaconFile(profile: Profile, traits: Traits): string {
  const { maker, model, serial, type, generation, navigation, rls, twoWay, sends3ld, supply } = profile;
  const { hexId, field } = declaredIdentity(profile);
  return stringify({
    maker,
    model,
    serial,
    type,
    generation,
    channel: generation === 1 ? `${traits.channelHz / 1e6} MHz` : undefined,
    class: profile.temperatureClass,
    hexId,
    coding: field && { [field.id]: field.value },
    position: navigation === 'none' ? undefined : profile.position,
    navigation,
    rls,
    twoWay,
    sends3ld,
    lifetime: `${profile.lifetimeHours} h`,
    submitted: submissionDate(traits.channelHz),
    supply: supply ? { voltage: `${supply.volts} V`, current: `${supply.amps} A` } : undefined,
    antenna: {
      table: 'antenna.csv',
      vswr: traits.papers.antennaVswr ?? 1.3,
      polarisation: traits.papers.antennaPolarisation ? 'LHCP' : 'linear',
    },
    oscillator: 'oscillator.csv',
  });
}

/** What the maker would send with the beacon, by file name. */
export function makersFiles(profile: Profile, traits: Traits): Record<string, string> {
  return {
    'beacon.yaml': beaconFile(profile, traits),
    'antenna.csv': antennaTable(profile, traits.papers),
    'oscillator.csv': oscillatorTable(profile, traits.papers),
  };
}
