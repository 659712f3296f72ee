/** The standard texts of SCPI-99 volume 2, chapter 21. */
const TEXTS = {
  [-102]: 'Syntax error',
  [-104]: 'Data type error',
  [-108]: 'Parameter not allowed',
  [-109]: 'Missing parameter',
  [-113]: 'Undefined header',
  [-114]: 'Header suffix out of range',
  [-131]: 'Invalid suffix',
  [-213]: 'Init ignored',
  [-221]: 'Settings conflict',
  [-222]: 'Data out of range',
  [-224]: 'Illegal parameter value',
  [-230]: 'Data corrupt or stale',
  [-240]: 'Hardware error',
  [-350]: 'Queue overflow',
} as const;

export type ScpiErrorCode = keyof typeof TEXTS;

/** Goes to the error queue. A query that fails gets no reply. */
export class ScpiError extends Error {
  constructor(
    readonly code: ScpiErrorCode,
    detail?: string,
  ) {
    super(detail ? `${TEXTS[code]};${detail.replace(/[^ -~]|"/g, ' ').slice(0, 80)}` : TEXTS[code]);
  }
}

/** The instrument would wait for ever: the rest of the message is never carried out, and no reply comes. */
export class Stalled extends Error {}
