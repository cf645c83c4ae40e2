/** Certificates and keys, each as PEM text or its bytes. */
export interface SparkTlsOptions {
  /** The authorities to trust. Default: those that Node trusts. */
  readonly ca?: string | Uint8Array | undefined;
  /** The client's certificate chain, for mutual TLS. */
  readonly cert?: string | Uint8Array | undefined;
  /** The client's private key, for mutual TLS. */
  readonly key?: string | Uint8Array | undefined;
  /** Decrypts `key`. */
  readonly passphrase?: string | undefined;
  /** The name that the server's certificate must hold. Default: the host of the `sc://` string. */
  readonly serverName?: string | undefined;
}

/** Settings for the connection to Spark. Each overrides its counterpart in the `sc://` string. */
export interface ConnectionOptions {
  /** A bearer token. Default: the `token` parameter, then `SPARK_CONNECT_AUTHENTICATE_TOKEN`. */
  readonly token?: string | undefined;
  /** Headers to send with every request. */
  readonly headers?: Readonly<Record<string, string>> | undefined;
  /** Turns TLS on, with these certificates. */
  readonly tls?: SparkTlsOptions | undefined;
  /** How long to wait for a connection to open. Default: 10,000. */
  readonly connectTimeoutMs?: number | undefined;
  /** How long to keep trying after a connection that worked breaks. 0 turns retries off. Default: 120,000. */
  readonly retryTimeoutMs?: number | undefined;
  /** How long a call may hear nothing before the client checks that Spark still answers. Default: 15,000. */
  readonly keepaliveMs?: number | undefined;
}
