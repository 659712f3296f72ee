import { describeFields, findProtocol, protocolsOf } from '../coding/catalogue.js';
import { SECOND_GENERATION } from '../coding/second-generation/main-field.js';
import { columns } from './columns.js';
import { flagOf } from './field-flags.js';
import { print } from './output.js';

interface Settings {
  json: boolean;
  list?: string;
  protocol?: string;
  generation?: string;
  standard?: string;
}

/** `encode --list`: every protocol, or the fields of the one that is named. */
export function listProtocols({ json, list, protocol, generation, standard }: Settings): number {
  const id = list || protocol || (generation === '2' ? SECOND_GENERATION.id : undefined);
  if (id === undefined) {
    const protocols = ([1, 2] as const).flatMap((number) =>
      protocolsOf(number, standard).map((each) => ({ id: each.id, name: each.name, generation: number })),
    );
    print(json, { protocols }, () =>
      columns([['Protocol', 'Name'], ...protocols.map((each) => [each.id, each.name])]).join('\n'),
    );
    return 0;
  }
  const found = id === SECOND_GENERATION.id ? SECOND_GENERATION : findProtocol(1, id, standard);
  const fields = describeFields(found);
  const rows = fields.map((field) => [
    `--${flagOf(field.id)}`,
    field.label,
    field.required ? 'required' : String(field.default ?? ''),
    field.accepts,
  ]);
  print(json, { id: found.id, name: found.name, fields }, () =>
    [found.name, ...columns([['Flag', 'Field', 'Default', 'Takes'], ...rows])].join('\n'),
  );
  return 0;
}
