"""Usage: pyvisa-client.py RESOURCE COMMAND... Prints the replies as JSON; a query after ! returns a block."""
import hashlib
import json
import sys

import pyvisa

name, *commands = sys.argv[1:]
replies = []
manager = pyvisa.ResourceManager("@py")
with manager.open_resource(name, read_termination="\n", write_termination="\n", timeout=30000) as instrument:
    if name.endswith("INSTR"):
        instrument.clear()
        instrument.read_stb()
    for command in commands:
        if command.startswith("!"):
            data = instrument.query_binary_values(command[1:], datatype="B", container=bytes)
            replies.append({"bytes": len(data), "sha256": hashlib.sha256(data).hexdigest()})
        elif "?" in command:
            replies.append(instrument.query(command))
        else:
            instrument.write(command)
print(json.dumps(replies))
