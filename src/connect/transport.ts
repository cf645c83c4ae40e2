import { Channel, type ChannelCredentials, connectivityState, Metadata } from "@grpc/grpc-js";
import { credentialsFor } from "./credentials.ts";
import { METHODS, type Method, type RequestOf, type ResponseOf } from "./methods.ts";
import { Rpc } from "./rpc.ts";
import { SilenceFailure } from "./rpc-failure.ts";
import type { Settings } from "./settings.ts";

/**
 * What is in flight when a connection breaks must be sent again, and Spark keeps only the last 10 MB of a result for
 * that (spark.connect.execute.reattachable.observerRetryBufferSize). A larger window would leave a gap.
 */
const FLOW_CONTROL_WINDOW = 8 * 2 ** 20;
/** Shorter than the time after which load balancers and NAT gateways silently forget an idle connection. */
const IDLE_TIMEOUT_MS = 180_000;
const MIN_SECRET_LENGTH = 8;

/** The gRPC channel to Spark, replaced when it stops answering. */
export class Transport {
  readonly #settings: Settings;
  readonly #credentials: ChannelCredentials;
  readonly #headers = new Metadata();
  readonly #probe: () => Promise<unknown>;
  readonly #calls = new Set<{ cancel(error: unknown): void }>();
  #channel: Channel | undefined;
  #connectTimer: NodeJS.Timeout | undefined;
  #keepaliveTimer: NodeJS.Timeout | undefined;
  #probeTimer: NodeJS.Timeout | undefined;

  /** `probe` makes a cheap call. Spark before 4.3 hangs up on clients that send HTTP/2 pings this often. */
  constructor(settings: Settings, probe: () => Promise<unknown>) {
    this.#settings = settings;
    this.#credentials = credentialsFor(settings.tls);
    this.#probe = probe;
    for (const [name, value] of settings.headers) {
      this.#headers.set(name, name.endsWith("-bin") ? Buffer.from(value, "base64") : value);
    }
  }

  open<M extends Method>(method: M): Rpc<RequestOf<M>, ResponseOf<M>> {
    this.#channel ??= this.#createChannel();
    this.#watchConnecting(this.#channel);
    if (this.#calls.size === 0) this.#restartKeepalive();
    const call = this.#channel.createCall(
      `/spark.connect.SparkConnectService/${method}`,
      Infinity,
      null,
      null,
      null,
    );
    const rpc: Rpc<RequestOf<M>, ResponseOf<M>> = new Rpc(call, this.#headers.clone(), METHODS[method], {
      onMessage: () => this.#restartKeepalive(),
      onEnd: () => this.#calls.delete(rpc),
      redact: (text) => this.#redact(text),
    });
    this.#calls.add(rpc);
    return rpc;
  }

  /** Fails every open call with `error` and drops the connection. A later call opens a new one. */
  reset(error: unknown): void {
    for (const timer of [this.#connectTimer, this.#keepaliveTimer, this.#probeTimer]) clearTimeout(timer);
    this.#connectTimer = undefined;
    for (const call of this.#calls) call.cancel(error);
    const channel = this.#channel;
    this.#channel = undefined;
    channel?.close();
  }

  #createChannel(): Channel {
    const { address, isLoopback, maxMessageBytes = -1, tls } = this.#settings;
    return new Channel(`dns:${address}`, this.#credentials, {
      "grpc.max_receive_message_length": maxMessageBytes,
      "grpc.max_send_message_length": maxMessageBytes,
      "grpc-node.flow_control_window": FLOW_CONTROL_WINDOW,
      "grpc.client_idle_timeout_ms": IDLE_TIMEOUT_MS,
      "grpc.initial_reconnect_backoff_ms": 100,
      "grpc.max_reconnect_backoff_ms": 2000,
      "grpc.dns_min_time_between_resolutions_ms": 2000,
      "grpc.use_local_subchannel_pool": 1,
      "grpc.service_config_disable_resolution": 1,
      // Through `https_proxy`, loopback would mean another machine, and a token would travel in the clear.
      "grpc.enable_http_proxy": isLoopback ? 0 : 1,
      "grpc.enable_retries": 0,
      "grpc.enable_channelz": 0,
      ...(tls?.serverName && {
        "grpc.ssl_target_name_override": tls.serverName,
        "grpc.default_authority": tls.serverName,
      }),
    });
  }

  /** The library waits for ever on a connection that neither opens nor fails. */
  #watchConnecting(channel: Channel): void {
    if (this.#connectTimer || channel.getConnectivityState(false) === connectivityState.READY) return;
    const { connectTimeoutMs } = this.#settings;
    this.#connectTimer = setTimeout(() => {
      this.reset(new SilenceFailure(`no connection within ${connectTimeoutMs} ms (connectTimeoutMs)`));
    }, connectTimeoutMs).unref();
    const check = (): void => {
      if (channel !== this.#channel) return;
      const state = channel.getConnectivityState(false);
      if (state === connectivityState.READY) {
        clearTimeout(this.#connectTimer);
        this.#connectTimer = undefined;
      } else channel.watchConnectivityState(state, Infinity, check);
    };
    check();
  }

  #restartKeepalive(): void {
    const { enabled, timeMs } = this.#settings.keepalive;
    clearTimeout(this.#keepaliveTimer);
    clearTimeout(this.#probeTimer);
    if (enabled) this.#keepaliveTimer = setTimeout(() => this.#checkAlive(), timeMs).unref();
  }

  #checkAlive(): void {
    const { withoutCalls, timeMs, timeoutMs } = this.#settings.keepalive;
    if (this.#calls.size === 0 && !withoutCalls) return;
    const channel = this.#channel;
    const timer = setTimeout(() => {
      // If it was this process that was busy, the answer is waiting in the socket: read it first.
      this.#probeTimer = setTimeout(() => {
        this.reset(new SilenceFailure(`no answer for ${timeMs + timeoutMs} ms (keepaliveMs)`));
      }, 50).unref();
    }, timeoutMs).unref();
    const onAnswer = (): void => {
      if (channel === this.#channel) this.#restartKeepalive();
    };
    this.#probe().then(onAnswer, onAnswer);
    this.#probeTimer = timer;
  }

  /** A proxy that refuses a request may quote its headers. */
  #redact(text: string): string {
    return [...this.#settings.headers]
      .filter(([name]) => /auth|token|secret|key|password|cookie/.test(name))
      .map(([, value]) => value.replace(/^(Bearer|Basic) /i, ""))
      .filter((secret) => secret.length >= MIN_SECRET_LENGTH)
      .reduce((redacted, secret) => redacted.replaceAll(secret, "***"), text);
  }
}
