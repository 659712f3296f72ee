import type { FieldValue, Message } from '../coding/message.js';
import { BEACON_TYPES } from '../inputs/beacon.js';
import type { Traits } from '../standards/standard.js';

/** A beacon is held to the rules of the protocol that it sends, declared or not. */
export function learnTraits(traits: Traits, message: Message): void {
  const second = message.generation === 2;
  const rotating = second ? fieldOf(message, 'rotatingField') : undefined;
  const type = second ? BEACON_TYPES.find((each) => each === fieldOf(message, 'beaconType')) : undefined;
  traits.eltDt ||= message.protocolId === 'elt-dt' || type === 'ELT(DT)';
  traits.rls ||= message.protocolId === 'rls' || rotating === 2;
  traits.twoWay ||= rotating === 4;
  traits.sends3ld ||= carries3ld(message);
  // Only an EPIRB is given more time, so the declaration and the message must both say that it is one.
  if (type && (traits.type === null || traits.type === 'EPIRB')) traits.type = type;
  if (traits.navigation === 'none' && navigates(message))
    traits.navigation = positionSourceOf(message) ?? 'internal';
}

/** C/S T.001 3.3 keeps the location protocols for beacons that take a position from a navigation system. */
function navigates(message: Message): boolean {
  return message.position !== null || positionSourceOf(message) !== undefined;
}

export function positionSourceOf(message: Message): 'internal' | 'external' | undefined {
  const source = fieldOf(message, 'positionSource');
  return source === 'internal' || source === 'external' ? source : undefined;
}

export function fieldOf(message: Message, id: string): FieldValue | undefined {
  return message.fields.find((field) => field.id === id)?.value;
}

export function carries3ld(message: Message): boolean {
  return fieldOf(message, 'rotatingOperator') !== undefined;
}
