import { starrocks } from "../cluster.ts";

/** Makes the Primary Key table that several examples write to, holding the rows of `values`. */
export async function createScoreBoard(values?: string): Promise<void> {
  await starrocks.recreate(
    "score_board",
    `(
      \`id\` int(11) NOT NULL COMMENT "",
      \`name\` varchar(65533) NULL DEFAULT "" COMMENT "",
      \`score\` int(11) NOT NULL DEFAULT "0" COMMENT ""
    ) ENGINE=OLAP
    PRIMARY KEY(\`id\`)
    COMMENT "OLAP"
    DISTRIBUTED BY HASH(\`id\`)`,
  );
  if (values) await starrocks.sql(`INSERT INTO ${starrocks.database}.score_board VALUES ${values}`);
}

export async function printScoreBoard(): Promise<void> {
  console.table(await starrocks.sql(`SELECT * FROM ${starrocks.database}.score_board ORDER BY id`));
}
