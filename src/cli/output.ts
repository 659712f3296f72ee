/** Prints a command's result: one JSON document with `--json`, else the text. */
export function print(json: boolean, document: unknown, text: () => string): void {
  process.stdout.write(`${json ? JSON.stringify(document) : text()}\n`);
}

/** Progress and warnings go to stderr, so that stdout holds the result alone. */
export function inform(line: string): void {
  process.stderr.write(`${line}\n`);
}
