import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { onTestFinished } from "vitest";
import { parseConnectionString } from "../../src/connect/connection-string.ts";

/** A loopback proxy in front of Spark that breaks the way networks do. It closes when the test ends. */
export async function startTcpProxy(remote: string, host = "127.0.0.1") {
  const links = new Set<[Socket, Socket]>();
  let target = parseConnectionString(remote);
  let isRefusing = false;
  let cutEveryBytes = Infinity;
  let connections = 0;
  let totalBytes = 0;

  const server = createServer({ noDelay: true }, (client) => {
    client.on("error", () => {});
    if (isRefusing) return void client.resetAndDestroy();
    connections += 1;
    const spark = connect({ host: target.host, port: target.port, noDelay: true }).on("error", () => {});
    const link: [Socket, Socket] = [client, spark];
    links.add(link);
    client.pipe(spark).pipe(client);
    let bytes = 0;
    spark.on("data", (data) => {
      bytes += data.length;
      totalBytes += data.length;
      if (bytes > cutEveryBytes) client.destroy();
    });
    for (const socket of link) {
      socket.on("close", () => {
        links.delete(link);
        client.destroy();
        spark.destroy();
      });
    }
  });
  await once(server.listen(0, host), "listening");

  const cut = () => {
    for (const [client] of links) client.resetAndDestroy();
  };
  const close = () => {
    server.close();
    cut();
  };
  onTestFinished(close);
  return {
    url: `sc://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    connections: () => connections,
    /** How much Spark has sent. */
    bytes: () => totalBytes,
    cut,
    close,
    /** Cuts each connection once Spark has sent this much on it. */
    cutEvery(bytes: number) {
      cutEveryBytes = bytes;
    },
    /** Open connections stay open and carry nothing more. New ones work. */
    stall() {
      for (const [client, spark] of links) {
        client.unpipe(spark).resume();
        spark.unpipe(client).resume();
      }
    },
    refuse(refuse: boolean) {
      isRefusing = refuse;
      if (refuse) cut();
    },
    retarget(next: string) {
      target = parseConnectionString(next);
    },
  };
}
