import type { Host } from './hosts.js';
import type { Used } from './process/frames.js';
import { UNKNOWN } from './reads.js';

/** What the calls of one file in one job have used, and so what their results depend on. */
export class Usage {
  readonly reads = new Map<string, string>();
  /** Each is a name, a space and a version. */
  readonly versions = new Set<string>();
  readonly options = new Set<string>();
  private noted?: Host;

  add(host: Host, { paths = [], options = [], versions }: Used): void {
    host.reads.note(paths);
    if (versions) host.versions = versions;
    for (const word of options) this.options.add(word);
    if (host === this.noted && paths.length === 0 && !versions) return;
    this.noted = host;
    for (const [name, digest] of host.reads.digests)
      this.reads.set(name, (this.reads.get(name) ?? digest) === digest ? digest : UNKNOWN);
    for (const pair of Object.entries(host.versions)) this.versions.add(pair.join(' '));
  }
}
