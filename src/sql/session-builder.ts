import { isDeepStrictEqual } from "node:util";
import type { CallOptions } from "../call-options.ts";
import { ConnectClient } from "../connect/client.ts";
import type { ConnectionOptions } from "../connect/connection-options.ts";
import { SparkError } from "../connect/spark-error.ts";
import { InvalidInputError } from "../errors.ts";
import { warn } from "../warn.ts";
import { requireEntries } from "./arguments.ts";
import { requireText } from "./column-expression.ts";
import type { Dictionary } from "./frame-options.ts";
import type { ConfigValue } from "./runtime-config.ts";
import { SparkSession } from "./session.ts";
import { optionText } from "./source-options.ts";

interface Server {
  readonly url: string;
  readonly options: ConnectionOptions;
}

/** The sessions that builders made, oldest first. */
let opened: { readonly server: Server; readonly session: SparkSession }[] = [];

/** @internal */
export function activeSession(server?: Server): SparkSession | undefined {
  opened = opened.filter(({ session }) => !session.isStopped);
  return opened.findLast((entry) => !server || isDeepStrictEqual(entry.server, server))?.session;
}

/** `SparkSession.builder`. It is immutable: each method returns a new builder. */
export class SparkSessionBuilder {
  readonly #server: Server | undefined;
  readonly #config: ReadonlyMap<string, string>;

  /** @internal */
  constructor(server?: Server, config: ReadonlyMap<string, string> = new Map()) {
    this.#server = server;
    this.#config = config;
  }

  /** The server, as `sc://host:port/;parameter=value`. Default: the environment variable `SPARK_REMOTE`. */
  remote(url: string | undefined, options: ConnectionOptions = {}): SparkSessionBuilder {
    return new SparkSessionBuilder({ url: url ?? defaultUrl(), options }, this.#config);
  }

  /** Settings for the session. One that only the server's start can set is skipped with a warning. */
  config(key: string, value: ConfigValue): SparkSessionBuilder;
  config(settings: Dictionary<string, ConfigValue>): SparkSessionBuilder;
  config(first: unknown, value?: ConfigValue): SparkSessionBuilder {
    const config = new Map(this.#config);
    let server = this.#server;
    for (const [name, each] of typeof first === "string"
      ? [[first, value]]
      : requireEntries("config()", "a key and a value, or an object", first)) {
      const key = requireText("config()", "a key", name);
      if (key === "spark.remote") server = { options: {}, ...server, url: optionText(key, each) };
      else config.set(key, optionText(key, each));
    }
    return new SparkSessionBuilder(server, config);
  }

  /** Sets the session's `spark.app.name`. The server's application keeps the name that it started with. */
  appName(name: string): SparkSessionBuilder {
    return this.config("spark.app.name", name);
  }

  /** The open session on this server (with no `remote`, on any), else a new one. Either gets the settings. */
  async getOrCreate(options?: CallOptions): Promise<SparkSession> {
    const session = activeSession(this.#server);
    if (!session) return this.create(options);
    await this.#prepare(session, options);
    return session;
  }

  /** A new session. */
  async create(options?: CallOptions): Promise<SparkSession> {
    const server = this.#server ?? { url: defaultUrl(), options: {} };
    const session = new SparkSession(new ConnectClient(server.url, server.options));
    // Listed before the first await, so that concurrent calls of getOrCreate share it.
    opened = [...opened.filter((entry) => !entry.session.isStopped), { server, session }];
    try {
      await this.#prepare(session, options);
      return session;
    } catch (error) {
      await session.stop();
      throw error;
    }
  }

  async #prepare(session: SparkSession, options?: CallOptions): Promise<void> {
    await session.version(options);
    for (const [key, value] of this.#config) {
      try {
        await session.conf.set(key, value, options);
      } catch (error) {
        if (!(error instanceof SparkError && error.message.includes("Cannot modify the value of")))
          throw error;
        warn(`The setting ${key} was skipped: it can only be given when the Spark server starts.`);
      }
    }
  }
}

function defaultUrl(): string {
  const url = process.env.SPARK_REMOTE;
  if (url) return url;
  throw new InvalidInputError(
    'No Spark server is named. Call SparkSession.builder.remote("sc://host:15002"), or set SPARK_REMOTE.',
  );
}
