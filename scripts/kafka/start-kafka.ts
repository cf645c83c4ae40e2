import { randomBytes } from "node:crypto";
import { mkdtemp, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { freePort, LOOPBACK, startServer } from "../spark/server-process.ts";
import { javaTool, requireJava, runTool } from "../spark/tools.ts";
import { fetchBrokerJars, KAFKA_VERSION } from "./jars.ts";

export interface Kafka {
  /** The value for `kafka.bootstrap.servers`. */
  readonly brokers: string;
  stop(): Promise<void>;
}

const JVM_OPTIONS = ["-Xmx512m", "-XX:TieredStopAtLevel=1", "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn"];

/** The brokers that `KAFKA_BROKERS` names, which `stop` leaves running; without it, a new local one. */
export async function useKafka(): Promise<Kafka> {
  const brokers = process.env.KAFKA_BROKERS;
  return brokers ? { brokers, stop: () => Promise.resolve() } : startKafka();
}

/** Starts one real broker on loopback, fetching it first if need be. Topics appear on first use, with two partitions. */
export async function startKafka(wantedPort?: number): Promise<Kafka> {
  await requireJava();
  const java = [...JVM_OPTIONS, "-cp", (await fetchBrokerJars()).join(delimiter)];
  const port = await freePort(wantedPort);
  const [brokers, controller] = [`${LOOPBACK}:${port}`, `${LOOPBACK}:${await freePort()}`];
  const directory = await mkdtemp(join(tmpdir(), "sparkrocks-kafka-"));
  const settings = {
    "node.id": 1,
    "process.roles": "broker,controller",
    listeners: `PLAINTEXT://${brokers},CONTROLLER://${controller}`,
    "controller.listener.names": "CONTROLLER",
    "controller.quorum.voters": `1@${controller}`,
    "log.dirs": join(directory, "data"),
    "log.cleaner.dedupe.buffer.size": 2 ** 22,
    "num.partitions": 2,
    "offsets.topic.replication.factor": 1,
    "offsets.topic.num.partitions": 1,
  };
  const file = join(directory, "server.properties");
  await writeFile(
    file,
    Object.entries(settings).map(([key, value]) => `${key}=${value}\n`),
  );
  const clusterId = randomBytes(16).toString("base64url");
  await runTool(javaTool("java"), [
    ...java,
    "kafka.tools.StorageTool",
    "format",
    `--cluster-id=${clusterId}`,
    "-c",
    file,
  ]);
  const server = await startServer({
    name: `Kafka ${KAFKA_VERSION}`,
    program: javaTool("java"),
    args: [...java, "kafka.Kafka", file],
    directory,
    port,
  });
  // Its data goes with it, so there is nothing for a slow, orderly shutdown to save.
  return { brokers, stop: server.kill };
}
