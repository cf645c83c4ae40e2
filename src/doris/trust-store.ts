import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { InvalidInputError, messageOf } from "../errors.ts";

interface JavaStores {
  toPem(store: Buffer, password: string): Record<string, { ca?: string; cert?: string }>;
}

const CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

/** The certificates in a JKS, PKCS12 or PEM file, as PEM. */
export function readTrustStore(path: string, password: string): string {
  let text: string;
  try {
    const store = readFileSync(path);
    text = store.includes("-----BEGIN ") ? store.toString() : javaStoreText(store, password);
  } catch (cause) {
    throw new InvalidInputError(
      `cannot read the store (${messageOf(cause)}). Check the file and its password`,
      {
        cause,
      },
    );
  }
  const certificates = text.match(CERTIFICATE);
  if (certificates === null) throw new InvalidInputError("the store holds no certificate");
  return `${certificates.join("\n")}\n`;
}

function javaStoreText(store: Buffer, password: string): string {
  // Slow to load, and few need it.
  const stores = createRequire(import.meta.url)("jks-js") as JavaStores;
  return Object.values(stores.toPem(store, password))
    .map(({ ca, cert }) => ca ?? cert)
    .join("\n");
}
