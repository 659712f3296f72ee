import yargs from 'yargs';
import { InputError } from '../errors.js';
import { fold } from '../inputs/names.js';
import { SOFTWARE } from '../software.js';
import type { Command } from './command.js';

/** In the order of the help text. Each is a file in commands/. */
const COMMANDS = [
  'demo',
  'run',
  'analyze',
  'decode',
  'encode',
  'checksum',
  'report',
  'verify',
  'init',
  'checklist',
  'doctor',
  'scpi',
  'simulate',
  'station',
];

async function load(name: string): Promise<Command> {
  return ((await import(`./commands/${name}.js`)) as { default: Command }).default;
}

/** yargs turns an option that is given twice into a list, which only the options declared as lists expect. */
function refuseRepeats(values: Record<string, unknown>, lists: string[]): void {
  const isList = (key: string): boolean => key === '_' || lists.some((name) => fold(name) === fold(key));
  const repeated = Object.keys(values).find((key) => Array.isArray(values[key]) && !isList(key));
  if (repeated) throw new InputError(`--${repeated} is given more than once. Keep one.`);
}

/** Runs the command that the arguments name, and returns its exit status. */
export async function dispatch(args: string[]): Promise<number> {
  let exitStatus = 0;
  let lists: string[] = [];
  const parser = yargs(args)
    .scriptName('bench406')
    .usage('$0 <command> [options]\n\nTests 406 MHz Cospas-Sarsat distress beacons.')
    .epilogue('Exit status: 0 pass or done, 1 the beacon or message fails, 2 bad input, 3 incomplete.')
    .option('json', { type: 'boolean', default: false, describe: 'Print one JSON document on stdout' })
    .parserConfiguration({ 'parse-positional-numbers': false, 'parse-numbers': false })
    .version(SOFTWARE.version)
    .locale('en')
    .strict()
    .recommendCommands()
    .demandCommand(1, 'Name a command')
    .exitProcess(false)
    .fail((message, error) => {
      if (error && error.name !== 'YError') throw error;
      const help = ['bench406', ...COMMANDS.filter((name) => name === args[0]), '--help'].join(' ');
      throw new InputError(`${message.replace(/\s*\n\s*/g, ' ').replace(/([^.?])$/, '$1.')} See "${help}".`);
    });
  parser.wrap(Math.min(110, parser.terminalWidth() || 110));

  for (const command of await Promise.all((COMMANDS.includes(args[0]) ? [args[0]] : COMMANDS).map(load))) {
    parser.command(
      command.usage,
      command.describe,
      (options) => {
        const built = command.options(options);
        lists = (built as unknown as { getOptions(): { array: string[] } }).getOptions().array;
        return built;
      },
      async (values) => {
        refuseRepeats(values, lists);
        exitStatus = await command.run(values);
      },
    );
  }
  await parser.parseAsync();
  return exitStatus;
}
