import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generate } from "selfsigned";

export interface TestCertificates {
  /** The authority's certificate, as PEM text and as a file. */
  ca: string;
  caFile: string;
  /** The server's key and certificate. */
  key: string;
  cert: string;
}

/** Makes a new authority, and a server certificate that it signed for the given names and addresses. */
export async function createCertificates(hosts = ["localhost", "127.0.0.1"]): Promise<TestCertificates> {
  const settings = { keyType: "ec", algorithm: "sha256" } as const;
  const authority = await generate([{ name: "commonName", value: "sparkrocks test authority" }], {
    ...settings,
    extensions: [
      { name: "basicConstraints", cA: true, critical: true },
      { name: "keyUsage", keyCertSign: true, critical: true },
    ],
  });
  const altNames = hosts.map((host) =>
    /^[\d.]+$/.test(host) ? { type: 7 as const, ip: host } : { type: 2 as const, value: host },
  );
  const server = await generate([{ name: "commonName", value: "sparkrocks test server" }], {
    ...settings,
    ca: { key: authority.private, cert: authority.cert },
    extensions: [
      { name: "basicConstraints", cA: false },
      { name: "subjectAltName", altNames },
    ],
  });
  const directory = mkdtempSync(join(tmpdir(), "sparkrocks-ca-"));
  process.once("exit", () => rmSync(directory, { recursive: true, force: true }));
  const caFile = join(directory, "ca.pem");
  writeFileSync(caFile, authority.cert);
  return { ca: authority.cert, caFile, key: server.private, cert: server.cert };
}

let shared: Promise<TestCertificates> | undefined;

/** The loopback certificates that this process's proxies serve. */
export function testCertificates(): Promise<TestCertificates> {
  shared ??= createCertificates();
  return shared;
}
