import { fetchMavenJar } from "../spark/maven.ts";

export const KAFKA_VERSION = "4.1.0";

const KAFKA_MODULES = [
  "kafka_2.13",
  "kafka-clients",
  "kafka-coordinator-common",
  "kafka-group-coordinator",
  "kafka-group-coordinator-api",
  "kafka-metadata",
  "kafka-raft",
  "kafka-server",
  "kafka-server-common",
  "kafka-share-coordinator",
  "kafka-storage",
  "kafka-storage-api",
  "kafka-transaction-coordinator",
];

/** What a broker without TLS, logins or compression needs of its dependencies. */
const BROKER_LIBRARIES = [
  "com.dynatrace.hash4j:hash4j:0.22.0",
  "com.fasterxml.jackson.core:jackson-annotations:2.19.0",
  "com.fasterxml.jackson.core:jackson-core:2.19.0",
  "com.fasterxml.jackson.core:jackson-databind:2.19.0",
  "com.fasterxml.jackson.datatype:jackson-datatype-jdk8:2.19.0",
  "com.github.ben-manes.caffeine:caffeine:3.2.0",
  "com.google.re2j:re2j:1.8",
  "com.typesafe.scala-logging:scala-logging_2.13:3.9.5",
  "com.yammer.metrics:metrics-core:2.2.0",
  "commons-validator:commons-validator:1.9.0",
  "net.sf.jopt-simple:jopt-simple:5.0.4",
  "net.sourceforge.argparse4j:argparse4j:0.7.0",
  "org.apache.logging.log4j:log4j-api:2.24.3",
  "org.apache.logging.log4j:log4j-core:2.24.3",
  "org.hdrhistogram:HdrHistogram:2.2.2",
  "org.pcollections:pcollections:4.0.2",
  "org.scala-lang:scala-library:2.13.16",
  "org.scala-lang:scala-reflect:2.13.16",
  "org.slf4j:slf4j-api:1.7.36",
  "org.slf4j:slf4j-simple:1.7.36",
];

export function fetchBrokerJars(): Promise<string[]> {
  const modules = KAFKA_MODULES.map((name) => `org.apache.kafka:${name}:${KAFKA_VERSION}`);
  return Promise.all([...modules, ...BROKER_LIBRARIES].map(fetchMavenJar));
}

/** The jars that give this release of Spark the format `kafka`. */
export function fetchKafkaSourceJars(sparkVersion: string): Promise<string[]> {
  const scala = sparkVersion.startsWith("3.") ? "2.12" : "2.13";
  return Promise.all(
    [
      `org.apache.spark:spark-sql-kafka-0-10_${scala}:${sparkVersion}`,
      `org.apache.spark:spark-token-provider-kafka-0-10_${scala}:${sparkVersion}`,
      "org.apache.kafka:kafka-clients:3.9.2",
      "org.apache.commons:commons-pool2:2.13.1",
    ].map(fetchMavenJar),
  );
}
