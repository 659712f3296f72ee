import { InputError } from '../errors.js';
import { layoutOf } from './read-table.js';
import {
  allRows,
  keysOf,
  layOut,
  widthOf,
  type Inputs,
  type Protocol,
  type Row,
  type Table,
} from './table.js';

/** The message's bits, from bit 1 on. */
export function writeTable(protocol: Protocol, inputs: Inputs): string {
  const rows = layOut(protocol.table, (branches) => chooseBranch(branches, inputs)).filter(
    (entry) => entry.kind === 'row',
  );
  refuseLeftovers(protocol, rows, inputs);
  const message = rows.reduce((written, field) => written + writeRow(field, inputs, written), '');

  // A value may spell the key of another branch, as a call sign of six digits spells an MMSI.
  const readBack = layoutOf(protocol.table, message);
  const misread = rows.find((field) => field.input && !readBack.includes(field));
  if (misread) {
    throw new InputError(
      `With this ${misread.id} the message would be read as another kind. Give another value.`,
    );
  }
  return message;
}

export function inputsOf(rows: Row[]): string[] {
  return [...new Set(rows.flatMap((field) => field.input ?? []))];
}

function isGiven(value: unknown): boolean {
  return value !== undefined && value !== null;
}

export function isWritable(branch: Table): boolean {
  return !branch.some((entry) => entry.kind === 'row' && entry.readOnly);
}

/** Of the branches whose keys agree with the inputs, the first that uses the most of them. */
function chooseBranch(branches: Table[], inputs: Inputs): Table {
  const writable = branches.filter(isWritable);
  const objections = writable.map((branch) =>
    keysOf(branch).find((field) => {
      const value = field.input === field.id ? inputs[field.id] : undefined;
      // Only a named choice speaks against a branch; a wrong identity gets its own row's message.
      return (
        isGiven(value) && field.preset !== undefined && field.codec.write(value, widthOf(field), '') === null
      );
    }),
  );
  const agreeing = writable.filter((_, index) => !objections[index]);
  if (agreeing.length === 0)
    throw refusal(
      objections.flatMap((field) => field ?? []),
      inputs,
    );
  const used = agreeing.map((branch) => {
    const ids = inputsOf(allRows(branch)).filter((id) => isGiven(inputs[id]));
    // A position counts for less, since it may have its place outside the fork.
    return ids.length - (ids.includes('position') ? 0.5 : 0);
  });
  return agreeing[used.indexOf(Math.max(...used))];
}

function refuseLeftovers(protocol: Protocol, rows: Row[], inputs: Inputs): void {
  const used = inputsOf(rows);
  const leftover = Object.keys(inputs).find((id) => isGiven(inputs[id]) && !used.includes(id));
  if (leftover === undefined) return;
  const known = inputsOf(allRows(protocol.table));
  throw new InputError(
    known.includes(leftover)
      ? `The field ${leftover} does not go with the others given. With them, protocol ${protocol.id} takes: ${used.join(', ')}.`
      : `Protocol ${protocol.id} has no field ${JSON.stringify(leftover)}. Its fields: ${known.join(', ')}.`,
  );
}

function writeRow(field: Row, inputs: Inputs, written: string): string {
  const { input, preset, codec } = field;
  const given = input === null ? null : inputs[input];
  const value = given ?? (typeof preset === 'function' ? preset(inputs) : preset);
  if (input !== null && value === undefined) {
    throw new InputError(`The field ${input} is missing. It takes ${codec.accepts(widthOf(field))}.`);
  }
  const bits = codec.write(value, widthOf(field), written);
  if (bits === null) throw refusal([field], inputs);
  return bits;
}

function refusal(rows: Row[], inputs: Inputs): InputError {
  const id = rows[0].input ?? rows[0].id;
  const accepted = rows
    .filter((field) => field.input === id)
    .map((field) => field.codec.accepts(widthOf(field)));
  return new InputError(
    `The field ${id} cannot be ${JSON.stringify(inputs[id])}. It takes ${[...new Set(accepted)].join(', ')}.`,
  );
}
