import { randomUUID } from "node:crypto";
import { SparkSession } from "sparkrocks";
import { fetchKafkaSourceJars } from "../scripts/kafka/jars.ts";
import { useKafka } from "../scripts/kafka/start-kafka.ts";
import { chosenSparkVersion } from "../scripts/spark/fetch-spark.ts";
import { SHORT_LIVED, startSpark } from "../scripts/spark/start-spark.ts";

export interface KafkaTopic {
  /** A session on a Spark that has the format `kafka`. */
  readonly spark: SparkSession;
  readonly brokers: string;
  readonly name: string;
  /** Stops the session, and the servers that were started for it. */
  stop(): Promise<void>;
}

/**
 * Sends `messages` to a new topic on `KAFKA_BROKERS`, or on a local broker. It starts a local Spark too, because
 * Spark's Kafka jars can be loaded only once in a JVM, and so cannot be a session's artifacts.
 */
export async function topicWith(messages: readonly string[]): Promise<KafkaTopic> {
  const jars = await fetchKafkaSourceJars(chosenSparkVersion());
  const [kafka, server] = await Promise.all([useKafka(), startSpark({ jars, conf: SHORT_LIVED })]);
  const spark = await SparkSession.builder.remote(server.remote).create();
  const name = `sparkrocks-${randomUUID()}`;
  await spark
    .createDataFrame(messages.map((value) => ({ value })))
    .write.format("kafka")
    .options({ "kafka.bootstrap.servers": kafka.brokers, topic: name })
    .save();
  async function stop(): Promise<void> {
    await spark.stop();
    await Promise.all([server.kill(), kafka.stop()]);
  }
  return { spark, brokers: kafka.brokers, name, stop };
}
