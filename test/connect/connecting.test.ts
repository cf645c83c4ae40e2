import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { networkInterfaces } from "node:os";
import { inspect, promisify } from "node:util";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { AnalyzePlanRequest } from "../../src/connect/gen/base.ts";
import { ConnectionError, InvalidInputError } from "../../src/errors.ts";
import { createCertificates, testCertificates } from "../support/certificates.ts";
import { startGrpcProxy } from "./grpc-proxy.ts";
import { failureOf, firstColumn, newClient, query, remote } from "./helpers.ts";
import { startTcpProxy } from "./tcp-proxy.ts";

const VERSION = /^\d+\.\d+/;
const { ca, cert, key } = await testCertificates();

test("the parameters of the string reach the server", async () => {
  const proxy = await startGrpcProxy(remote);
  const sessionId = randomUUID();
  const url = `${proxy.url}/;token=t0ken%3D;user_id=ann;user_agent=my%20app;session_id=${sessionId};X-Cluster=a;x-team=b`;
  await newClient(url, { headers: { "X-Team": "c" } }).version();
  const [call] = proxy.calls("AnalyzePlan");
  expect(call.headers).toMatchObject({ authorization: "Bearer t0ken=", "x-cluster": "a", "x-team": "c" });
  expect(Object.keys(call.headers)).not.toContain("token");
  expect(AnalyzePlanRequest.decode(call.request())).toMatchObject({
    sessionId,
    userContext: { userId: "ann" },
    clientType: expect.stringMatching(/^my app /),
  });
});

test("a loopback address bypasses https_proxy", async () => {
  const [proxy, httpsProxy] = await Promise.all([startTcpProxy(remote), startTcpProxy(remote)]);
  for (const name of ["grpc_proxy", "no_grpc_proxy", "no_proxy"]) vi.stubEnv(name, "");
  vi.stubEnv("https_proxy", httpsProxy.url.replace("sc:", "http:"));
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await newClient(proxy.url).version()).toMatch(VERSION);
  expect(httpsProxy.connections()).toBe(0);
});

const hasIPv6 = Object.values(networkInterfaces()).some((each) =>
  each?.some(({ address }) => address === "::1"),
);
test("an IPv6 address connects", async () => {
  const proxy = await startTcpProxy(remote, hasIPv6 ? "::1" : "127.0.0.1");
  const url = proxy.url.replace("127.0.0.1", "[::ffff:127.0.0.1]");
  expect(await newClient(url).version()).toMatch(VERSION);
});

describe("the first contact fails without retries, and says what to check", () => {
  test("when nothing listens", async () => {
    const proxy = await startTcpProxy(remote);
    proxy.close();
    const error = await failureOf(firstColumn(newClient(proxy.url).execute(query("SELECT 1"))));
    expect(error).toBeInstanceOf(ConnectionError);
    expect(error.message).toMatch(
      /^Cannot connect to Spark at 127.0.0.1:\d+: connect ECONNREFUSED [\d.:]+\. Check the host and port/,
    );
  });

  test.each([
    ["says nothing", undefined, /no connection within 300 ms \(connectTimeoutMs\)/],
    ["speaks HTTP/1", "HTTP/1.1 400 Bad Request\r\n\r\n", /Check that this is the Spark Connect port/],
  ])("when the server %s", async (_, reply, message) => {
    const server = createServer(
      (socket) => void (reply ? socket.end(reply) : socket).on("error", () => {}).resume(),
    );
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    const client = newClient(`sc://127.0.0.1:${(server.address() as AddressInfo).port}`, {
      connectTimeoutMs: 300,
    });
    await expect(client.version()).rejects.toThrow(message);
  });

  test("when the token is refused, without showing it", async () => {
    const proxy = await startGrpcProxy(remote);
    proxy.inject("AnalyzePlan", { kind: "answer", code: 16, message: "Bearer s3cret-t0ken has expired" });
    const client = newClient(`${proxy.url}/;token=s3cret-t0ken`);
    const error = await failureOf(client.version());
    expect(error).toBeInstanceOf(ConnectionError);
    expect(error.message).toMatch(/refused the login: Bearer \*\*\* has expired. Check the token/);
    expect(inspect([error, client], { depth: null, showHidden: true })).not.toContain("s3cret");
    expect(await client.version()).toMatch(VERSION);
  });
});

describe("TLS", () => {
  test("trusts the given authority, and no other", async () => {
    const { port } = await startGrpcProxy(remote, { cert, key });
    const url = `sc://localhost:${port}`;
    expect(await firstColumn(newClient(url, { tls: { ca } }).execute(query("SELECT 7")))).toEqual([7]);
    await expect(newClient(`${url}/;use_ssl=true`).version()).rejects.toThrow(/certificate.* as tls\.ca/);
    await expect(newClient(url).version()).rejects.toThrow(/add ;use_ssl=true/);
  });

  test("checks the server's name", async () => {
    const other = await createCertificates(["spark.test"]);
    const { port } = await startGrpcProxy(remote, { cert: other.cert, key: other.key });
    const url = `sc://localhost:${port}`;
    await expect(newClient(url, { tls: { ca: other.ca } }).version()).rejects.toThrow(/tls\.serverName/);
    expect(
      await newClient(url, { tls: { ca: Buffer.from(other.ca), serverName: "spark.test" } }).version(),
    ).toMatch(VERSION);
  });

  test("presents a client certificate", async () => {
    const { port } = await startGrpcProxy(remote, {
      cert,
      key,
      ca,
      requestCert: true,
      rejectUnauthorized: true,
    });
    const url = `sc://localhost:${port}`;
    expect(await newClient(url, { tls: { ca, cert, key } }).version()).toMatch(VERSION);
    await expect(newClient(url, { tls: { ca } }).version()).rejects.toThrow(/client certificate/);
  });

  test("does not fall back to plain text", async () => {
    const { port } = await startGrpcProxy(remote);
    await expect(newClient(`sc://localhost:${port}/;use_ssl=true`).version()).rejects.toThrow(
      /that it speaks TLS/,
    );
  });

  test.each([
    [{ ca: "certs/ca.pem" }, /tls.ca must hold PEM text, not a path/],
    [{ ca: ca.slice(0, 200) }, /certificates are whole/],
    [{ cert }, /both tls.cert and tls.key/],
  ])("refuses unusable certificates (%#)", async (tls, message) => {
    const error = await failureOf(newClient(remote, { tls }).version());
    expect(error).toBeInstanceOf(InvalidInputError);
    expect(error.message).toMatch(message);
  });
});

test.each([true, false])(
  "grpc_keepalive_without_calls=%s decides whether an idle session is kept alive",
  async (isOn) => {
    const proxy = await startGrpcProxy(remote);
    await newClient(
      `${proxy.url}/;grpc_keepalive_without_calls=${isOn};grpc_keepalive_time_ms=20;grpc_keepalive_timeout_ms=20000`,
    ).version();
    const before = proxy.calls("AnalyzePlan").length;
    const probes = vi.waitUntil(() => proxy.calls("AnalyzePlan").length > before + 2, {
      timeout: isOn ? 30_000 : 200,
    });
    expect(await probes.catch(() => false)).toBe(isOn);
  },
);

test("a script loads gRPC only when it connects, and exits by itself without closing", async () => {
  const script = `
    import { createRequire } from "node:module";
    import { ConnectClient } from ${JSON.stringify(new URL("../../src/connect/client.ts", import.meta.url).href)};
    const hasGrpc = () => Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes("grpc-js"));
    const client = new ConnectClient(process.env.SPARK_REMOTE + "/;grpc_keepalive_without_calls=true");
    console.log(hasGrpc());
    await client.executeCommand({ sqlCommand: { sql: "SELECT nothing" } }).catch((error) => console.log(error.name));
    await client.execute({ root: { range: { end: 1000n, step: 1n } } }).next();
    console.log(hasGrpc());`;
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ["--import", "tsx", "--input-type=module", "-e", script],
    { timeout: 60_000 },
  );
  expect(stdout).toBe("false\nSparkError\ntrue\n");
});
