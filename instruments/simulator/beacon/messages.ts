import { BCH_1, BCH_2, BCH_SECOND_GENERATION } from '../../../src/coding/bch.js';
import { decodeBits, encode, type EncodeRequest } from '../../../src/coding/index.js';
import type { Field, Position } from '../../../src/coding/message.js';
import type { Profile } from './profile.js';
import type { Slot } from './schedule.js';
import type { Traits } from './traits.js';

/** The designator that C/S T.001 A3.3.8 sets for an ELT(DT) that has none of its own. */
const DEFAULT_3LD = 'ZGA';

/** Bits that break a coding rule when they are inverted, and leave the Hex ID alone. */
const RULE_BREAKING_BITS: Record<string, number[]> = {
  rls: [109],
  'elt-dt': [107, 108],
  'test-user': [25],
};

const DECLARED = ['homing', 'activation'];

/** A beacon repeats a few messages thousands of times. */
const encoded = new Map<string, string>();
const MAX_ENCODED = 32;

function bitsOf(request: EncodeRequest): string {
  const key = JSON.stringify(request);
  if (encoded.size >= MAX_ENCODED) encoded.clear();
  if (!encoded.has(key)) encoded.set(key, encode(request).bits);
  return encoded.get(key)!;
}

/** Bits are numbered from 1. */
function invert(bits: string, numbers: number[]): string {
  if (numbers.length === 0) return bits;
  return [...bits].map((bit, index) => (numbers.includes(index + 1) ? 1 - Number(bit) : bit)).join('');
}

function withFreshParity(bits: string): string {
  if (bits.length === 250) return bits.slice(0, 202) + BCH_SECOND_GENERATION.parity(bits.slice(0, 202));
  const short = bits.slice(0, 85) + BCH_1.parity(bits.slice(24, 85)) + bits.slice(106, 132);
  return bits.length === 112 ? short : short + BCH_2.parity(bits.slice(106, 132));
}

function requestOf({ generation, standard, message }: Profile): EncodeRequest {
  return { ...message, generation, standard };
}

/** What the maker declares: the Hex ID, and one field that is no part of it. */
export function declaredIdentity(profile: Profile): { hexId: string; field: Field | undefined } {
  const inHexId = ({ lastBit }: Field): boolean => profile.generation === 1 && lastBit <= 85;
  const { hexId, fields } = decodeBits(bitsOf(requestOf(profile)), profile);
  return { hexId, field: fields.find((field) => DECLARED.includes(field.id) && !inHexId(field)) };
}

/** C/S T.018 Table 3.10. */
function rotatingField({ type, rls, twoWay }: Profile, { number }: Slot, wrong: boolean): number {
  if (type === 'ELT(DT)') return wrong ? 0 : 1;
  if (!rls && !twoWay) return wrong ? 3 : 0;
  const ownTurn = (number % 2 === 1) !== wrong;
  return ownTurn ? (twoWay ? 4 : 2) : 0;
}

function contentOf(
  profile: Profile,
  traits: Traits,
  slot: Slot,
  fix: Position | null,
): Partial<EncodeRequest> {
  const { generation, navigation, sends3ld } = profile;
  const selfTest = slot.purpose === 'self-test';
  const mistaken = selfTest ? traits.selfTestPosition : traits.positionDefault;
  const position = (selfTest ? null : fix) ?? (mistaken ? profile.position : null);
  const fed = navigation === 'external' && generation === 1 && profile.type !== 'ELT(DT)';
  const located = navigation === 'none' ? {} : { position, ...(fed && { positionSource: navigation }) };

  if (slot.purpose === 'cancellation') {
    const odd = traits.cancellationMessage > 0 && slot.number === 5;
    if (generation === 2)
      return { cancellation: true, position: odd ? { latitude: 0, longitude: 0 } : position };
    return { cancellation: true, ...(odd && otherCountry(profile)) };
  }
  if (generation === 2) {
    return { ...located, rotatingField: rotatingField(profile, slot, traits.rotatingFieldOrder > 0) };
  }
  const carries3ld = slot.purpose === '3ld' || (selfTest && sends3ld && !traits.selfTest3ld);
  return { ...located, selfTest, ...(carries3ld && { rotatingOperator: DEFAULT_3LD }) };
}

function otherCountry({ message }: Profile): Partial<EncodeRequest> {
  return { countryCode: message.countryCode === 228 ? 227 : 228 };
}

const run = (first: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => first + index);

/** The bits of one burst, and whether it is sent as a self-test. */
export function composeMessage(
  profile: Profile,
  traits: Traits,
  slot: Slot,
  fix: Position | null,
): { bits: string; selfTest: boolean } {
  const identity = traits.hexId ? otherCountry(profile) : {};
  const bits = bitsOf({ ...requestOf(profile), ...identity, ...contentOf(profile, traits, slot, fix) });

  const ruleBits =
    profile.generation === 2 ? [141] : (RULE_BREAKING_BITS[String(profile.message.protocol)] ?? [107]);
  const declared = traits.declaredCoding ? declaredIdentity(profile).field : undefined;
  const miscoded = [...(traits.codingRules ? ruleBits : []), ...(declared ? [declared.lastBit] : [])];
  const corrupted = [
    ...run(8, traits.bitSync),
    ...run(20, traits.frameSync),
    ...run(90, traits.bch1),
    ...run(136, traits.bch2),
    ...run(220, traits.bch),
  ];
  return {
    bits: invert(miscoded.length > 0 ? withFreshParity(invert(bits, miscoded)) : bits, corrupted),
    selfTest: (slot.purpose === 'self-test') !== traits.spreadingMode > 0,
  };
}
