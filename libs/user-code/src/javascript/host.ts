/** The process that runs one JavaScript file. */
import { basename } from 'node:path';
import { encode, type Frame, inGroup, type Request } from '../process/frames.js';
import { BadValue } from './arrays.js';
import { receive, send } from './channel.js';
import { attachDebugger } from './debugger.js';
import { Call, seedMathRandom } from './drop.js';
import { importedNeighbours, loadFunctions } from './load.js';
import { explain, FORMS } from './replies.js';
import { listVersions } from './versions.js';

let path = '';
let findFunction: Awaited<ReturnType<typeof loadFunctions>>;

async function load({
  id,
  header,
  arrays,
}: Frame<Extract<Request, { kind: 'load' }>>): Promise<Buffer> {
  const source = new TextDecoder().decode(arrays[0].values);
  path = header.path;
  if (header.isInteractive) await attachDebugger(source);
  seedMathRandom(0);
  findFunction = await loadFunctions(path, source);
  const stages = header.stages.filter((stage) => findFunction(stage));
  return encode(id, {
    kind: 'loaded',
    imports: importedNeighbours(path, source),
    stages,
    versions: listVersions(path, source),
  });
}

async function run(request: Frame<Extract<Request, { kind: 'call' }>>): Promise<Buffer> {
  const { id, header } = request;
  const call = new Call(request);
  seedMathRandom(Number(header.values.seed));
  try {
    const result = await findFunction(header.stage)?.(call.drop, ...call.arguments);
    const returned = inGroup('returned', result === null ? [] : FORMS[header.form].read(result));
    const reply = {
      kind: 'returned',
      isNothing: result === null,
      changed: call.listChanged(),
      options: [...call.options],
    } as const;
    return encode(id, reply, [...returned, ...call.arrays]);
  } catch (error) {
    if (!(error instanceof BadValue)) throw error;
    const reason = `${basename(path)}: ${header.stage} returned ${error.message}, and must return ${FORMS[header.form].words}`;
    return encode(id, { kind: 'failed', reason });
  } finally {
    call.isOver = true;
  }
}

for (;;) {
  const { header, ...frame } = await receive<Request>();
  const reply = header.kind === 'load' ? load({ ...frame, header }) : run({ ...frame, header });
  send(
    await reply.catch((error: unknown) =>
      encode(frame.id, { kind: 'failed', reason: explain(error, path) }),
    ),
  );
}
