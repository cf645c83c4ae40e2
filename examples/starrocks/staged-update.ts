// Updates two columns of a wide table through a stage table and one UPDATE.
import { SparkSession } from "sparkrocks";
import { sparkRemote, starrocks } from "../cluster.ts";

const table = `${starrocks.database}.players`;
const rounds = Array.from({ length: 10 }, (_, index) => `round${index + 1}`);
await starrocks.recreate(
  "players",
  `(id INT NOT NULL, name VARCHAR(64), score INT, ${rounds.map((round) => `${round} INT DEFAULT "7"`).join(", ")})
  ENGINE=OLAP PRIMARY KEY(id) DISTRIBUTED BY HASH(id)`,
);
const players = Array.from({ length: 10 }, (_, index) => `(${index + 1}, "player ${index + 1}", 100)`);
await starrocks.sql(`INSERT INTO ${table} (id, name, score) VALUES ${players.join(", ")}`);

const spark = await SparkSession.builder.remote(sparkRemote).getOrCreate();
await spark
  .createDataFrame(
    [
      [1, "starrocks", 101],
      [2, "spark", 102],
    ],
    "id INT, name STRING, score INT",
  )
  .write.format("starrocks")
  .options({
    ...starrocks.optionsFor("players"),
    "starrocks.columns": "id,name,score",
    "starrocks.write.properties.partial_update": true,
    "starrocks.write.properties.partial_update_mode": "column",
    "starrocks.write.stage.use": "always",
    "starrocks.write.stage.columns.update.ratio": 80,
    "starrocks.write.stage.session.query.timeout": 600,
    "starrocks.write.stage.session.query.mem.limit": 8589934592,
    "starrocks.write.stage.session.exec.mem.limit": 8589934592,
  })
  .save();
await spark.stop();

console.table(await starrocks.sql(`SELECT * FROM ${table} ORDER BY id`));
