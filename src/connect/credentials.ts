import { X509Certificate } from "node:crypto";
import { createSecureContext } from "node:tls";
import { ChannelCredentials } from "@grpc/grpc-js";
import { InvalidInputError, messageOf } from "../errors.ts";
import type { SparkTlsOptions } from "./connection-options.ts";

function pemOf(tls: SparkTlsOptions, name: "ca" | "cert" | "key"): Buffer | undefined {
  const value = tls[name];
  if (value === undefined) return undefined;
  const pem = Buffer.from(value);
  if (pem.includes("-----BEGIN ")) return pem;
  throw new InvalidInputError(
    `tls.${name} must hold PEM text, not a path: read the file and pass its content.`,
  );
}

export function credentialsFor(tls: SparkTlsOptions | undefined): ChannelCredentials {
  if (tls === undefined) return ChannelCredentials.createInsecure();
  const [ca, cert, key] = [pemOf(tls, "ca"), pemOf(tls, "cert"), pemOf(tls, "key")];
  if ((cert === undefined) !== (key === undefined)) {
    throw new InvalidInputError("Mutual TLS needs both tls.cert and tls.key.");
  }
  try {
    // Node ignores an authority that it cannot read.
    if (ca) new X509Certificate(ca);
    return ChannelCredentials.createFromSecureContext(
      createSecureContext({ ca, cert, key, passphrase: tls.passphrase }),
    );
  } catch (cause) {
    const advice =
      "Check that the certificates are whole, that the key matches tls.cert, and tls.passphrase.";
    throw new InvalidInputError(`The tls option cannot be used: ${messageOf(cause)}. ${advice}`, { cause });
  }
}
