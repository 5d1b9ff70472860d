import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { Transform } from 'node:stream';
import { onCleanUp } from './basics.js';

function throttle(bytesPerSecond: number): Transform {
  return new Transform({
    transform: (chunk: Buffer, _, done) =>
      void setTimeout(done, (1000 * chunk.length) / bytesPerSecond, null, chunk),
  });
}

/** One address in front of a Redis on loopback, as a load balancer or a floating IP is. */
export class Relay {
  /** For the replies on new connections. */
  bytesPerSecond?: number;
  private readonly links = new Set<[Socket, Socket]>();
  private readonly server = createServer((outer) => this.accept(outer));

  /** New connections go to the port `target`. Those that are open stay where they are. */
  private constructor(public target: number) {}

  static async to(target: number): Promise<Relay> {
    const relay = new Relay(target);
    await once(relay.server.listen(0, '127.0.0.1'), 'listening');
    onCleanUp(() => {
      relay.server.close();
      for (const socket of [...relay.links].flat()) socket.destroy();
    });
    return relay;
  }

  get url(): string {
    return `redis://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  /** The open connections carry nothing more, and are not closed: a firewall has forgotten them. */
  silence(): void {
    for (const socket of [...this.links].flat()) socket.unpipe().resume();
  }

  private accept(outer: Socket): void {
    const inner = connect(this.target, '127.0.0.1');
    const link: [Socket, Socket] = [outer, inner];
    this.links.add(link);
    for (const socket of link) socket.setNoDelay().on('error', () => undefined);
    inner.on('close', () => outer.end());
    outer.on('close', () => {
      inner.destroy();
      this.links.delete(link);
    });
    outer.pipe(inner);
    (this.bytesPerSecond ? inner.pipe(throttle(this.bytesPerSecond)) : inner).pipe(outer);
  }
}
