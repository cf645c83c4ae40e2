import type { CallOptions } from "../call-options.ts";
import type { ConnectClient } from "../connect/client.ts";
import type { ConfigRequest_Operation, KeyValue } from "../connect/gen/base.ts";
import { requireText } from "./column-expression.ts";
import { redacted } from "./connector-tables/secrets.ts";
import { heldSettings, setSetting, unsetHeld } from "./connector-tables/settings.ts";
import { optionText } from "./source-options.ts";

export type ConfigValue = string | number | bigint | boolean;

/** `spark.conf`: the settings of one session, which the server keeps. Those of a connector's catalog stay in the client. */
export class RuntimeConfig {
  readonly #client: ConnectClient;

  /** @internal */
  constructor(client: ConnectClient) {
    this.#client = client;
  }

  async set(key: string, value: ConfigValue, options?: CallOptions): Promise<void> {
    await setSetting(this.#client, requireKey(key), optionText(key, value), options);
  }

  /** A setting's value, else Spark's default for it, which may be none. Fails for a key that Spark does not know. */
  get(key: string, options?: CallOptions): Promise<string | undefined>;
  /** A setting's value, or `fallback` if it has not been set. */
  get<Fallback extends string | null>(
    key: string,
    fallback: Fallback,
    options?: CallOptions,
  ): Promise<string | Fallback>;
  async get(
    key: string,
    second?: string | null | CallOptions,
    options?: CallOptions,
  ): Promise<string | null | undefined> {
    const held = heldSettings(this.#client).get(key);
    if (held !== undefined) return held;
    if (second !== null && (second === undefined || typeof second === "object")) {
      return (await this.#send({ get: { keys: [requireKey(key)] } }, second))[0]?.value;
    }
    const pairs = [{ key: requireKey(key), value: second === null ? undefined : optionText(key, second) }];
    return (await this.#send({ getWithDefault: { pairs } }, options))[0]?.value ?? second;
  }

  /** Every setting that has been set, on the server or in this session. */
  async getAll(options?: CallOptions): Promise<Record<string, string>> {
    const pairs = await this.#send({ getAll: {} }, options);
    const held = [...heldSettings(this.#client)].map(([key, value]) => [key, redacted(key, value)]);
    return Object.fromEntries([...pairs.map(({ key, value = "" }) => [key, value]), ...held]);
  }

  async unset(key: string, options?: CallOptions): Promise<void> {
    await this.#send({ unset: { keys: [requireKey(key)] } }, options);
    unsetHeld(this.#client, key);
  }

  /** Whether the key is one of Spark's own that a session may change. */
  async isModifiable(key: string, options?: CallOptions): Promise<boolean> {
    return (await this.#send({ isModifiable: { keys: [requireKey(key)] } }, options))[0]?.value === "true";
  }

  async #send(operation: ConfigRequest_Operation, options?: CallOptions): Promise<KeyValue[]> {
    return (await this.#client.config(operation, options)).pairs ?? [];
  }
}

function requireKey(key: unknown): string {
  return requireText("A setting", "a key", key);
}
