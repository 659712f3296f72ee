import { type Interface, createInterface } from 'node:readline';
import { printable } from '../printable.js';
import type { Terminal } from './desk.js';

/** Progress and questions on stderr, answers from stdin: a person's, or a script's, one a line. */
export function openTerminal(): Terminal {
  let lines: Interface | undefined;
  let ended = false;
  const piped: string[] = [];
  let waiting: ((answer: string | null) => void) | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  const say = (text: string): void => void process.stderr.write(`${printable(text)}\n`);

  const listen = (): Interface =>
    createInterface({ input: process.stdin, terminal: false })
      .on('line', (line) => {
        // An Enter pressed idly during a soak must not confirm the next prompt.
        if (!waiting && !process.stdin.isTTY) piped.push(line);
        waiting?.(line);
        waiting = undefined;
      })
      // A terminal that was closed ends the input like any other end.
      .on('error', () => lines?.close())
      .on('close', () => {
        ended = true;
        waiting?.(null);
      });

  const askNow = (question: string): Promise<string | null> => {
    lines ??= listen();
    say(`>>> ${question}`);
    if (piped.length > 0 || ended) return Promise.resolve(piped.shift() ?? null);
    return new Promise((resolve) => (waiting = resolve));
  };

  return {
    say,
    ask: (question) => (queue = queue.then(() => askNow(question))) as Promise<string | null>,
    close: () => {
      lines?.close();
      if (lines) process.stdin.destroy();
    },
  };
}
