// `npm start`: starts Spark and the stand-in, runs the flights example against them, and stops both.
import { messageOf } from "../src/errors.ts";
import { startStandIn } from "../test/stand-in/index.ts";
import { useSpark } from "./spark/start-spark.ts";

const running: { stop(): Promise<unknown> }[] = [];

try {
  console.log(process.env.SPARK_REMOTE ? "Using the Spark of SPARK_REMOTE." : "Starting Spark…");
  const spark = await useSpark();
  running.push(spark);
  process.env.SPARK_REMOTE = spark.remote;

  if (process.env.STARROCKS_FE_HTTP) {
    console.log("Using the StarRocks of STARROCKS_FE_HTTP.");
  } else {
    console.log("Starting the stand-in, which imitates StarRocks and is not the real server…");
    const standIn = await startStandIn();
    running.push(standIn);
    const { feHttp, mysql, user, password } = standIn.starrocks;
    const address = { STARROCKS_FE_HTTP: feHttp, STARROCKS_MYSQL: mysql };
    Object.assign(process.env, address, { STARROCKS_USER: user, STARROCKS_PASSWORD: password });
  }

  await import("../examples/starrocks/flights.ts");
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
} finally {
  await Promise.all(running.map((server) => server.stop()));
}
