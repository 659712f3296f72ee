import { once } from 'node:events';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import type { FieldValue } from '../../src/coding/message.js';
import { BenchError, InputError } from '../../src/errors.js';
import type { Clock } from '../clock.js';
import type { Operator } from '../operator.js';
import type { Answer, Request } from './control/protocol.js';
import type { BenchFaultKind, FaultTiming, Role } from './rack/roles.js';

export { FAULTS } from './beacon/faults.js';

export interface Unit {
  /** Fields for `encode`. They add to the simulator's message, or replace it if they name a protocol. */
  message?: Record<string, FieldValue>;
  faults?: string[];
  /** A dead unit, which never transmits. */
  silent?: boolean;
}

/** The simulator's clock, and the hands that a bench cannot have. */
export interface SimulatorRemote {
  clock: Clock;
  operator: Operator;
  /** Connects another beacon, switched off. */
  nextUnit(unit?: Unit): Promise<void>;
  injectFault(role: Role, kind: BenchFaultKind, timing?: FaultTiming): Promise<void>;
  close(): Promise<void>;
}

const CONNECT_TIMEOUT_MS = 30_000;

/** Takes over the simulator's clock: until `close`, its time moves only when asked. */
export async function connectSimulator(controlResource: string): Promise<SimulatorRemote> {
  const [, host, port] = /^TCPIP\d*::\[?(.+?)\]?::(\d{1,5})::SOCKET$/i.exec(controlResource) ?? [];
  if (!host || Number(port) > 65535) {
    throw new InputError(
      `"${controlResource}" is no control port. Give the TCPIP::HOST::PORT::SOCKET that "bench406 simulate" prints.`,
    );
  }
  const socket = connect({ host, port: Number(port), noDelay: true });
  const waiting: { resolve(answer: Answer): void; reject(error: Error): void }[] = [];
  const lost = (): BenchError =>
    new BenchError(
      `No simulator answers at ${controlResource}. Start "bench406 simulate" and use its bench file.`,
    );
  let nowS = 0;

  const send = (request: Request): void => void socket.write(`${JSON.stringify(request)}\n`);
  function call(request: Request): Promise<Answer> {
    if (!socket.writable) return Promise.reject(lost());
    send(request);
    return new Promise((resolve, reject) => waiting.push({ resolve, reject }));
  }
  async function pass(request: Request, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    await call(request);
    signal?.throwIfAborted();
  }

  // An error is followed by 'close', which reports it.
  socket.on('error', () => {});
  socket.on('close', () => waiting.splice(0).forEach((caller) => caller.reject(lost())));
  const lines = createInterface({ input: socket }).on('error', () => {});
  lines.on('line', (line) => {
    const answer = parseAnswer(line);
    if (!answer) return void socket.destroy();
    nowS = answer.nowS;
    if (answer.notice) send({ call: 'noted' });
    else if (answer.error) waiting.shift()?.reject(new InputError(answer.error));
    else waiting.shift()?.resolve(answer);
  });

  socket.setTimeout(CONNECT_TIMEOUT_MS, () => socket.destroy());
  await call({ call: 'take-clock' });
  socket.setTimeout(0);

  return {
    clock: {
      nowS: () => nowS,
      sleep: (durationS, signal) => pass({ call: 'sleep', durationS }, signal),
      // JSON has no infinity.
      idle: (deadlineS, signal) =>
        pass({ call: 'idle', deadlineS: Math.min(deadlineS, Number.MAX_VALUE) }, signal),
    },
    operator: {
      name: 'Simulated operator',
      timingUncertaintyS: 0,
      perform: (action) => pass({ call: 'perform', action }),
      readChamberC: async () => (await call({ call: 'read-chamber' })).celsius!,
    },
    nextUnit: (unit) => pass({ ...unit, call: 'next-unit' }),
    injectFault: (role, kind, timing) => pass({ ...timing, call: 'inject-fault', role, kind }),
    async close() {
      if (!socket.closed) await once(socket.destroy(), 'close');
    },
  };
}

/** Null for what no simulator would say. */
function parseAnswer(line: string): Answer | null {
  try {
    const answer = JSON.parse(line) as Answer;
    return typeof answer.nowS === 'number' ? answer : null;
  } catch {
    return null;
  }
}
