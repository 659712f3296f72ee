import type { BlockDigest } from '../../../instruments/visa/index.js';
import { InputError } from '../../errors.js';
import { defineCommand } from '../command.js';
import { printable } from '../../printable.js';
import { print } from '../output.js';

/** A query has a header that ends in a question mark; one inside quotes is only data. */
function isQuery(command: string): boolean {
  return command.replace(/"[^"]*"|'[^']*'/g, '').includes('?');
}

function describe(reply: string | BlockDigest): string {
  return typeof reply === 'string'
    ? printable(reply)
    : `block of ${reply.bytes} bytes, sha256 ${reply.sha256}`;
}

export default defineCommand({
  usage: 'scpi <resource> <commands..>',
  describe: 'Send commands to an instrument and print the replies',
  options: (yargs) =>
    yargs
      .positional('resource', { type: 'string', demandOption: true, describe: 'VISA resource string' })
      .positional('commands', {
        type: 'string',
        array: true,
        demandOption: true,
        describe: 'Sent in order; each with a ? gets a reply',
      })
      .option('timeout', {
        type: 'number',
        default: 5000,
        requiresArg: true,
        describe: 'For each command, in ms',
      })
      .options({
        'baud-rate': { type: 'number', requiresArg: true, describe: 'Serial port; default 9600' },
        'data-bits': { type: 'number', choices: [5, 6, 7, 8] as const, describe: 'Serial port; default 8' },
        parity: { choices: ['none', 'even', 'odd'] as const, describe: 'Serial port; default none' },
        'stop-bits': { type: 'number', choices: [1, 2] as const, describe: 'Serial port; default 1' },
        'flow-control': {
          choices: ['none', 'rts-cts', 'xon-xoff'] as const,
          describe: 'Serial port; default none',
        },
        crlf: { type: 'boolean', describe: 'End commands with CR LF, as chambers need' },
      })
      .example('$0 scpi TCPIP::analyzer.invalid::5025::SOCKET "*IDN?" "SYST:ERR?"', ''),
  async run({
    resource: name,
    commands,
    timeout,
    json,
    crlf,
    baudRate,
    dataBits,
    parity,
    stopBits,
    flowControl,
  }) {
    const { checkCommand, digestBlock, openResource } = await import('../../../instruments/visa/index.js');
    if (commands.some((command) => command.trim() === '')) {
      throw new InputError('A command is empty. Put each in quotes, such as "*IDN?".');
    }
    commands.forEach(checkCommand);
    if (baudRate !== undefined && !(Number.isInteger(baudRate) && baudRate > 0))
      throw new InputError('--baud-rate takes a whole number, such as 9600.');
    const serial = { baudRate, dataBits, parity, stopBits, flowControl };
    const resource = await openResource(name, {
      timeoutMs: timeout,
      serial,
      writeTermination: crlf ? '\r\n' : '\n',
    });
    const replies: (string | BlockDigest)[] = [];
    try {
      for (const command of commands) {
        if (!isQuery(command)) {
          await resource.write(command);
          continue;
        }
        const reply = await resource.queryReply(command);
        const parts = reply.map((part) => (typeof part === 'string' ? part : digestBlock(part)));
        for (const part of parts.length > 0 ? parts : ['']) {
          replies.push(part);
          // Printed as they come, so that a later fault loses none.
          if (!json) print(false, part, () => describe(part));
        }
      }
    } finally {
      await resource.close();
    }
    if (json) print(true, { replies }, () => '');
    return 0;
  },
});
