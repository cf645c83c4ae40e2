import type { CallOptions } from "../call-options.ts";
import type { MergeIntoTableCommand } from "../connect/gen/commands.ts";
import { MergeAction_ActionType as Action } from "../connect/gen/expressions.ts";
import { requireEntries } from "./arguments.ts";
import { type Column, toValueExpression } from "./column.ts";
import { requireText } from "./column-expression.ts";
import type { ColumnOrValue } from "./column-types.ts";
import { refuseConnectorTable } from "./connector-tables/names.ts";
import type { DataFrame } from "./data-frame.ts";
import { clientOf, planOf } from "./internals.ts";
import { requiresSpark } from "./plan/notes.ts";
import { sqlExpression, toCondition } from "./plan/projection.ts";
import { runWrite } from "./write-commands.ts";

/** New values by the name of the target's column. */
type Assignments = Readonly<Record<string, ColumnOrValue>>;

/** What to do with a row that the target has. */
export interface WhenInTarget {
  /** Sets every column from the source's column of that name. */
  updateAll(): MergeIntoWriter;
  update(assignments: Assignments): MergeIntoWriter;
  delete(): MergeIntoWriter;
}

/** What to do with a row that only the source has. */
export interface WhenNotInTarget {
  /** Inserts every column, by name. */
  insertAll(): MergeIntoWriter;
  insert(assignments: Assignments): MergeIntoWriter;
}

type Clause = "matchActions" | "notMatchedActions" | "notMatchedBySourceActions";

/** `df.mergeInto(table, condition)`. It is immutable: each clause gives a new writer. */
export class MergeIntoWriter {
  readonly #frame: DataFrame;
  readonly #command: MergeIntoTableCommand;

  /** @internal */
  constructor(frame: DataFrame, command: MergeIntoTableCommand) {
    this.#frame = frame;
    this.#command = command;
  }

  /** For rows that both sides have, and that meet the condition if there is one. */
  whenMatched(condition?: Column | string): WhenInTarget {
    return this.#whenInTarget("matchActions", condition);
  }

  /** For rows that only the source has. */
  whenNotMatched(condition?: Column | string): WhenNotInTarget {
    return {
      insertAll: () => this.#add("notMatchedActions", condition, Action.ACTION_TYPE_INSERT_STAR),
      insert: (values) => this.#add("notMatchedActions", condition, Action.ACTION_TYPE_INSERT, values),
    };
  }

  /** For rows that only the target has. */
  whenNotMatchedBySource(condition?: Column | string): WhenInTarget {
    return this.#whenInTarget("notMatchedBySourceActions", condition);
  }

  /** Lets the merge add the source's new columns to the target. */
  withSchemaEvolution(): MergeIntoWriter {
    return new MergeIntoWriter(this.#frame, { ...this.#command, withSchemaEvolution: true });
  }

  /** Runs the merge. */
  async merge(options?: CallOptions): Promise<void> {
    await refuseConnectorTable(
      clientOf(this.#frame.sparkSession),
      "mergeInto()",
      this.#command.targetTableName ?? "",
      options,
    );
    const mergeIntoTableCommand = { ...this.#command, sourceTablePlan: planOf(this.#frame) };
    return runWrite(
      this.#frame,
      requiresSpark({ mergeIntoTableCommand }, "4.0", "DataFrame.mergeInto"),
      options,
    );
  }

  #whenInTarget(clause: Clause, condition: unknown): WhenInTarget {
    return {
      updateAll: () => this.#add(clause, condition, Action.ACTION_TYPE_UPDATE_STAR),
      update: (values) => this.#add(clause, condition, Action.ACTION_TYPE_UPDATE, values),
      delete: () => this.#add(clause, condition, Action.ACTION_TYPE_DELETE),
    };
  }

  #add(clause: Clause, condition: unknown, actionType: Action, values: Assignments = {}): MergeIntoWriter {
    const mergeAction = {
      actionType,
      condition: condition === undefined ? undefined : toCondition("A merge clause", condition),
      assignments: requireEntries("A merge clause", "values by column name", values).map(([name, value]) => ({
        key: sqlExpression(requireText("A merge clause", "a column name", name)),
        value: toValueExpression(value),
      })),
    };
    const actions = [...(this.#command[clause] ?? []), { mergeAction }];
    return new MergeIntoWriter(this.#frame, { ...this.#command, [clause]: actions });
  }
}
