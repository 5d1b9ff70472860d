import { LIMITS } from '@libs/common';
import { keptSource, type ResultFolder } from '@libs/local';
import { type JournalLine, keyOf } from '@libs/sweep';
import { Client } from './client.js';

/** Well below the most that a server takes, and little enough to keep it answering. */
const PAGE_BYTES = LIMITS.inputBytes / 16;

async function* journalLines({ sweep, journal }: ResultFolder): AsyncGenerator<JournalLine> {
  const keptOf = keptSource(sweep, journal);
  for (const point of sweep.plan.groups.flat()) {
    const ledger = journal.ledgers.get(keyOf(sweep, point));
    if (!ledger) continue;
    for await (const kept of keptOf(point)) yield { kept };
    yield { ledger };
  }
}

/** Gives a server's sweep the drops that the folder has. */
export async function upload(client: Client, id: string, folder: ResultFolder): Promise<void> {
  let [body, bytes] = [[] as JournalLine[], 0];
  const send = async (): Promise<void> => {
    await client.call(Client.sweepPath(id, 'journal'), { method: 'POST', body });
    [body, bytes] = [[], 0];
  };
  for await (const line of journalLines(folder)) {
    body.push(line);
    bytes += JSON.stringify(line).length;
    if (bytes > PAGE_BYTES) await send();
  }
  if (body.length > 0) await send();
}
