import type { Session } from "../engine/session.ts";
import type { DataType, Field } from "../engine/types.ts";
import type { ArrowMapping } from "./arrow.ts";
import type { QueryPlan } from "./query-plans.ts";

/** What one database's read endpoints do their own way. */
export interface ReadDialect {
  /** What `open_scanner` reports as `selected_columns`. */
  selectedColumns(plan: QueryPlan): Field[];
  /** The type's number in the server's `TPrimitiveType`. */
  primitiveType(type: DataType): number;
  scanTypes: ArrowMapping;
  flightTypes(session: Session): ArrowMapping;
  /** What the names of the BE's metrics start with. */
  metricPrefix: string;
  /** The FE setting that holds its Flight port. */
  flightPortSetting: string;
  /** Whether `CloseSession` sends a result before it ends. */
  confirmsClose: boolean;
}
