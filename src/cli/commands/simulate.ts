import { SIMULATED_STANDARDS, SIMULATED_TYPES } from '../../../instruments/simulator/beacon/profile.js';
import { MODELS, type Role } from '../../../instruments/simulator/rack/roles.js';
import { PORTMAPPER_PORT } from '../../../instruments/visa/protocols/portmap.js';
import { InputError } from '../../errors.js';
import { defineCommand } from '../command.js';
import { inform, print } from '../output.js';

const NONE = 'none';
/** Leaves room for the five ports that follow it. */
const MAX_PORT = 65_530;

function modelOption(role: Role, describe: string): { type: 'string'; describe: string } {
  return { type: 'string', describe: `${describe}: ${MODELS[role].join(', ')} or ${NONE}` };
}

function whole(name: string, value: number | undefined, least: number, most: number): number | undefined {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return value;
  throw new InputError(`--${name} takes a whole number from ${least} to ${most}.`);
}

export default defineCommand({
  usage: 'simulate',
  describe: 'Serve a simulated beacon and instruments until Ctrl-C',
  options: (yargs) =>
    yargs
      .options({
        out: { type: 'string', describe: 'Write bench.yaml, beacon.yaml and its tables into this folder' },
        transport: { choices: ['socket', 'vxi11', 'hislip'] as const, default: 'socket' as const },
        host: { type: 'string', default: '127.0.0.1', describe: 'The address to listen on' },
        port: { type: 'number', describe: 'The control port; the instruments take the next ones' },
        portmapper: { type: 'boolean', describe: 'VXI-11: announce the first instrument on port 111' },
        analyzer: modelOption('analyzer', 'Analyzer'),
        counter: modelOption('counter', 'Counter'),
        'power-sensor': modelOption('powerSensor', 'Power sensor'),
        supply: modelOption('supply', 'Supply'),
        chamber: modelOption('chamber', 'Chamber'),
        generation: { type: 'number', choices: [1, 2] as const },
        type: { choices: SIMULATED_TYPES, describe: 'The type of beacon' },
        standard: { choices: SIMULATED_STANDARDS, describe: 'The standard that the beacon is built to' },
        rls: { type: 'boolean', describe: 'With return link service' },
        'two-way': { type: 'boolean', describe: 'With two-way communication' },
        '3ld': { type: 'boolean', describe: "An ELT(DT) that sends its operator's designator" },
        fault: {
          type: 'string',
          array: true,
          describe: 'Such as power, power@minimum or analyzer:overload@5',
        },
        seed: { type: 'number', default: 1 },
      })
      .example('$0 simulate --out sim', 'then: bench406 run --bench sim/bench.yaml --beacon sim/beacon.yaml'),
  async run(args) {
    if (args.portmapper && args.transport !== 'vxi11')
      throw new InputError('--portmapper needs --transport vxi11.');
    const { startSimulator } = await import('../../../instruments/simulator/index.js');
    const { writeSimulatorFiles } = await import('../simulator-files.js');
    const model = (name: string | undefined): string | null | undefined =>
      name && (String(name).toLowerCase() === NONE ? null : String(name));
    const simulator = await startSimulator({
      seed: whole('seed', args.seed, 0, Number.MAX_SAFE_INTEGER),
      generation: args.generation,
      type: args.type,
      standard: args.standard,
      rls: args.rls,
      twoWay: args.twoWay,
      sends3ld: args['3ld'],
      faults: args.fault,
      instruments: {
        analyzer: model(args.analyzer),
        counter: model(args.counter),
        powerSensor: model(args.powerSensor),
        supply: model(args.supply),
        chamber: model(args.chamber),
      },
      transport: args.transport,
      host: args.host,
      port: whole('port', args.port, 1, MAX_PORT),
      portmapperPort: args.portmapper ? PORTMAPPER_PORT : undefined,
      active: true,
      time: 'real',
    });
    try {
      const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
      if (args.out !== undefined) inform(`Wrote ${writeSimulatorFiles(args.out, simulator).join(', ')}`);
      const { resources } = simulator;
      print(args.json, { resources }, () =>
        Object.entries(resources)
          .map(([role, resource]) => `${role.padEnd(12)}${resource}`)
          .join('\n'),
      );
      inform('The simulated beacon is on. Stop with Ctrl-C.');
      await stopped;
    } finally {
      await simulator.close();
    }
    return 0;
  },
});
