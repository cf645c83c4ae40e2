export interface CatalogInfo {
  readonly name: string;
  readonly description: string | null;
}

export interface DatabaseInfo extends CatalogInfo {
  readonly catalog: string | null;
  readonly locationUri: string | null;
}

interface CatalogMember extends CatalogInfo {
  /** Null for what is temporary or built in. */
  readonly catalog: string | null;
  readonly namespace: string[] | null;
  readonly isTemporary: boolean;
}

export interface TableInfo extends CatalogMember {
  /** Such as "MANAGED", "EXTERNAL", "VIEW" or "TEMPORARY". */
  readonly tableType: string;
}

export interface FunctionInfo extends CatalogMember {
  readonly className: string | null;
}

export interface ColumnInfo extends CatalogInfo {
  readonly dataType: string;
  readonly nullable: boolean;
  readonly isPartition: boolean;
  readonly isBucket: boolean;
  /** Absent on Spark 3.5. */
  readonly isCluster?: boolean;
}

export interface PartitionInfo {
  /** Such as "year=2024/month=3". */
  readonly partition: string;
}
