import { InputError } from '../errors.js';
import { firstGenerationProtocols } from './first-generation/protocols.js';
import type { FieldValue, Generation } from './message.js';
import { SECOND_GENERATION } from './second-generation/main-field.js';
import { allRows, widthOf, type Protocol } from './table.js';
import { sameName } from './values.js';
import { inputsOf } from './write-table.js';

export function protocolsOf(generation: Generation, standard?: string): Protocol[] {
  return generation === 1 ? firstGenerationProtocols(standard) : [SECOND_GENERATION];
}

/** Those of every standard. */
export function everyProtocol(generation: Generation): Protocol[] {
  return [...new Set([...protocolsOf(generation), ...protocolsOf(generation, 'itu633')])];
}

/** The fields that are given by their own id. */
export function fieldIds(generations: Generation[] = [1, 2]): string[] {
  const rows = generations.flatMap(everyProtocol).flatMap(({ table }) => allRows(table));
  return inputsOf(rows.filter(({ id, input }) => input === id && id !== 'cancellation'));
}

/** Without an id, a protocol that raises no alert. */
export function findProtocol(generation: Generation, id?: string, standard?: string): Protocol {
  const protocols = protocolsOf(generation, standard);
  const harmless = standard === 'itu633' ? 'test-user' : 'standard-test';
  const wanted = id ?? (generation === 1 ? harmless : SECOND_GENERATION.id);
  const protocol = protocols.find((candidate) => sameName(candidate.id, wanted));
  if (protocol) return protocol;
  const ids = protocols.map((candidate) => candidate.id).join(', ');
  throw new InputError(
    `Generation ${generation} has no protocol ${JSON.stringify(id)}. Choose from: ${ids}.`,
  );
}

export interface FieldDescription {
  id: string;
  label: string;
  accepts: string;
  /** It has no default, in the layouts that have it. */
  required: boolean;
  /** Null also where it depends on other fields. */
  default: FieldValue;
}

/** What `encode` takes for a protocol. */
export function describeFields(protocol: Protocol): FieldDescription[] {
  const rows = allRows(protocol.table);
  // That one is an option of every message, not a field of the protocol.
  const ids = inputsOf(rows).filter((id) => id !== 'selfTest');
  return ids.map((id) => {
    const variants = rows.filter((field) => field.input === id);
    const [{ label, preset }] = variants;
    const accepted = new Set(variants.map((field) => field.codec.accepts(widthOf(field))));
    return {
      id,
      label: id === 'position' ? 'Position' : label,
      accepts: [...accepted].join(' | '),
      required: preset === undefined,
      default: typeof preset === 'function' ? null : (preset ?? null),
    };
  });
}
