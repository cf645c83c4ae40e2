import { once } from "node:events";
import net, { type AddressInfo } from "node:net";
import { TLSSocket } from "node:tls";
import { type TestCertificates, testCertificates } from "./certificates.ts";

const SSL_CAPABILITY = 0x800;
const SSL_REQUEST_BYTES = 36;

export interface MysqlTlsProxy {
  /** `host:port` */
  address: string;
  close(): Promise<void>;
}

/** Puts TLS in front of a MySQL port. A client that does not ask for TLS is disconnected. */
export async function startMysqlTlsProxy(
  upstream: string,
  certificates?: TestCertificates,
): Promise<MysqlTlsProxy> {
  const { key, cert } = certificates ?? (await testCertificates());
  const { hostname, port } = new URL(`mysql://${upstream}`);
  const sockets = new Set<net.Socket>();

  const server = net.createServer(async (client) => {
    const database = net.connect(Number(port), hostname);
    const hangUp = (): void => {
      for (const socket of [client, database]) {
        socket.destroy();
        sockets.delete(socket);
      }
    };
    sockets.add(client.on("error", hangUp).on("close", hangUp));
    database.on("error", hangUp);
    try {
      const greeting = await readPacket(database);
      const flagsAt = greeting.indexOf(0, 5) + 14;
      greeting.writeUInt16LE(greeting.readUInt16LE(flagsAt) | SSL_CAPABILITY, flagsAt);
      client.write(greeting);
      if ((await readPacket(client)).length !== SSL_REQUEST_BYTES) return hangUp();
      const secure = new TLSSocket(client, { isServer: true, key, cert })
        .on("error", hangUp)
        .on("close", hangUp);
      await relayLogin(secure, database);
      secure.pipe(database).pipe(secure);
    } catch {
      hangUp();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  return {
    address: `127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: async () => {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

/** The server never saw the request for TLS, so its sequence numbers lag by one until the login ends. */
async function relayLogin(client: net.Socket, database: net.Socket): Promise<void> {
  const renumbered = (packet: Buffer, by: number): Buffer => packet.fill(packet.readUInt8(3) + by, 3, 4);
  let request = await readPacket(client);
  request.writeUInt16LE(request.readUInt16LE(4) & ~SSL_CAPABILITY, 4);
  for (;;) {
    database.write(renumbered(request, -1));
    const reply = await readPacket(database);
    client.write(renumbered(reply, 1));
    if (reply[4] === 0x00 || reply[4] === 0xff) return;
    request = await readPacket(client);
  }
}

async function readPacket(socket: net.Socket): Promise<Buffer> {
  const header = await readBytes(socket, 4);
  const length = header.readUIntLE(0, 3);
  return length === 0 ? header : Buffer.concat([header, await readBytes(socket, length)]);
}

async function readBytes(socket: net.Socket, count: number): Promise<Buffer> {
  for (;;) {
    const bytes: Buffer | null = socket.read(count);
    if (bytes) return bytes;
    await once(socket, "readable", { signal: AbortSignal.timeout(60_000) });
  }
}
