package sparkrocks.bridge;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownLimit;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Notes what Spark's optimizer pushes down, and asks the client for those rows once the scan is run. */
final class ClientScan
    implements SupportsPushDownFilters, SupportsPushDownLimit, SupportsPushDownRequiredColumns, Scan, Batch {
  private final SparkSession session;
  private final String source;
  private final String timeZone = SQLConf.get().sessionLocalTimeZone();
  private StructType columns;
  private Filter[] filters = {};
  private Integer limit;
  private InputPartition[] pieces;

  ClientScan(SparkSession session, String source, StructType columns) {
    this.session = session;
    this.source = source;
    this.columns = columns;
  }

  /** Gives them all back, so that Spark checks each row itself. */
  @Override
  public Filter[] pushFilters(Filter[] offered) {
    filters = offered;
    return offered;
  }

  @Override
  public Filter[] pushedFilters() {
    return filters;
  }

  @Override
  public boolean pushLimit(int rows) {
    limit = rows;
    return true;
  }

  /** Keeps whole columns, though Spark may ask for only some fields of a struct. */
  @Override
  public void pruneColumns(StructType required) {
    columns = new StructType(Arrays.stream(required.fieldNames()).map(columns::apply).toArray(StructField[]::new));
  }

  @Override
  public Scan build() {
    return this;
  }

  @Override
  public StructType readSchema() {
    return columns;
  }

  @Override
  public String description() {
    return "OfferedFilters: " + Arrays.toString(filters) + (limit == null ? "" : ", OfferedLimit: " + limit);
  }

  /** With the default, Spark would plan the partitions to find out, even for an EXPLAIN. */
  @Override
  public ColumnarSupportMode columnarSupportMode() {
    return ColumnarSupportMode.UNSUPPORTED;
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public synchronized InputPartition[] planInputPartitions() {
    if (pieces != null) return pieces;
    Map<String, Object> request = new HashMap<>();
    request.put("source", source);
    request.put("schema", columns.json());
    request.put("timeZone", timeZone);
    request.put("columns", columns.fieldNames());
    request.put("filters", Arrays.stream(filters).map(ClientFilters::describe).toArray());
    Integer rows = limit != null ? limit : ClientFilters.limitAbove(this, filters);
    if (rows != null) request.put("limit", rows);
    pieces = new ClientRequest(session, request).await();
    return pieces;
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new ClientPiece.ReaderFactory();
  }
}
