// `npm run kafka -- [--port 9092]`: runs a Kafka broker on loopback until it is interrupted.
import { parseArgs } from "node:util";
import { startKafka } from "./start-kafka.ts";

const { port } = parseArgs({ options: { port: { type: "string", default: "9092" } } }).values;
const kafka = await startKafka(Number(port));
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => void kafka.stop());
console.log(`KAFKA_BROKERS=${kafka.brokers}`);
