import { mkdir, mkdtemp, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chosenSparkVersion, fetchSpark } from "./fetch-spark.ts";
import { freePort, LOOPBACK, type ServerProcess, startServer } from "./server-process.ts";
import { requireJava } from "./tools.ts";

export interface SparkOptions {
  /** Default: `SPARK_VERSION`, else 4.3.0. */
  readonly version?: string | undefined;
  /** Default: `local[*]`. `local-cluster[2,1,1024]` gives executors processes of their own. */
  readonly master?: string | undefined;
  /** Default: a free one. */
  readonly port?: number | undefined;
  /** Paths of more jars for the driver and the executors. */
  readonly jars?: readonly string[] | undefined;
  readonly conf?: Readonly<Record<string, string>> | undefined;
}

export interface LocalSpark extends ServerProcess {
  /** The address for a client: `sc://127.0.0.1:<port>`. */
  readonly remote: string;
  readonly port: number;
  readonly version: string;
  /** The temporary folder that holds the warehouse, the scratch files and the log. */
  readonly directory: string;
}

/** Settings for a Spark that lives for seconds, and so would never earn back the JVM's optimizing compiler. */
export const SHORT_LIVED: Readonly<Record<string, string>> = {
  "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
};

const WARNINGS_ONLY = `rootLogger.level = warn
rootLogger.appenderRef.console.ref = console
appender.console.type = Console
appender.console.name = console
appender.console.layout.type = PatternLayout
appender.console.layout.pattern = %d{HH:mm:ss} %p %c{1}: %m%n%ex
`;

/** The server that `SPARK_REMOTE` names, which `stop` leaves running; without it, a new local one. */
export async function useSpark(options: SparkOptions = {}): Promise<Pick<LocalSpark, "remote" | "stop">> {
  const remote = process.env.SPARK_REMOTE;
  return remote ? { remote, stop: () => Promise.resolve() } : startSpark(options);
}

/** Starts a Spark Connect server on loopback with Spark's default 1 GB driver, fetching it first if need be. */
export async function startSpark(options: SparkOptions = {}): Promise<LocalSpark> {
  const { version = chosenSparkVersion(), master = "local[*]", jars = [] } = options;
  await requireJava();
  const release = await fetchSpark(version);
  const port = await freePort(options.port);
  const directory = await temporaryHome(release);
  const conf = {
    "spark.connect.grpc.binding.address": LOOPBACK,
    "spark.connect.grpc.binding.port": String(port),
    "spark.driver.host": LOOPBACK,
    "spark.local.dir": join(directory, "tmp"),
    "spark.driver.defaultJavaOptions": `"-Djava.io.tmpdir=${join(directory, "tmp")}"`,
    "spark.ui.enabled": "false",
    ...options.conf,
  };
  const server = await startServer({
    name: `Spark ${version}`,
    program: "bash",
    args: [
      join(directory, "bin", "spark-submit"),
      ...["--class", "org.apache.spark.sql.connect.service.SparkConnectServer", "--master", master],
      ...(jars.length > 0 ? ["--jars", jars.join(",")] : []),
      ...Object.entries(conf).flatMap(([key, value]) => ["--conf", `${key}=${value}`]),
      "spark-internal",
    ],
    env: {
      ...process.env,
      // With this set, spark-submit would act as a client of that server.
      SPARK_REMOTE: undefined,
      SPARK_HOME: directory,
      SPARK_CONF_DIR: join(directory, "conf"),
      SPARK_LOCAL_IP: LOOPBACK,
      SPARK_SCALA_VERSION: version.startsWith("3.") ? "2.12" : "2.13",
    },
    directory,
    port,
  });
  return { ...server, remote: `sc://${LOOPBACK}:${port}`, port, version, directory };
}

/** Spark's workers write into its home, so each server gets one of its own that links to the release. */
async function temporaryHome(release: string): Promise<string> {
  const home = await mkdtemp(join(tmpdir(), "sparkrocks-spark-"));
  for (const linked of ["bin", "jars", "python"]) await symlink(join(release, linked), join(home, linked));
  for (const folder of ["conf", "tmp"]) await mkdir(join(home, folder));
  await writeFile(join(home, "conf", "log4j2.properties"), WARNINGS_ONLY);
  return home;
}
