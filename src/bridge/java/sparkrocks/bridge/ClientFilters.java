package sparkrocks.bridge;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.LocalLimit;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.SQLExecution;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import org.apache.spark.sql.sources.And;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.In;
import org.apache.spark.sql.sources.IsNotNull;
import org.apache.spark.sql.sources.Not;
import org.apache.spark.sql.sources.Or;
import scala.Option;

/** Spark's data source filters in the form of src/source/filter.ts. */
final class ClientFilters {
  private static final Map<String, Object> OPERATORS =
      mapOf(
          "EqualTo", "=", "EqualNullSafe", "<=>", "LessThan", "<", "LessThanOrEqual", "<=", "GreaterThan", ">",
          "GreaterThanOrEqual", ">=", "StringStartsWith", "starts", "StringEndsWith", "ends",
          "StringContains", "contains", "In", "in", "IsNull", "null", "IsNotNull", "null");

  private ClientFilters() {}

  static Map<String, Object> describe(Filter filter) {
    if (filter instanceof Not) return mapOf("op", "not", "child", describe(((Not) filter).child()));
    if (filter instanceof And || filter instanceof Or) {
      Object left = describe(Scala.call(filter, "left"));
      Object right = describe(Scala.call(filter, "right"));
      return mapOf("op", filter instanceof And ? "and" : "or", "left", left, "right", right);
    }
    Object operator = OPERATORS.get(filter.getClass().getSimpleName());
    if (operator == null || filter.v2references()[0].length > 1) return mapOf("op", "other");
    Map<String, Object> test = mapOf("op", operator, "column", filter.v2references()[0][0]);
    if (filter instanceof In) {
      test.put("values", Arrays.stream(((In) filter).values()).map(ClientFilters::text).toArray());
    } else if (!operator.equals("null")) {
      test.put("value", text(Scala.call(filter, "value")));
    }
    return filter instanceof IsNotNull ? mapOf("op", "not", "child", test) : test;
  }

  /**
   * The limit on the rows that pass {@code offered}, or null. Spark pushes no limit past a filter that it applies
   * itself, so this looks for one in the running query, with nothing in between but those filters and projections.
   */
  static Integer limitAbove(Scan scan, Filter[] offered) {
    String execution = SparkContext.getOrCreate().getLocalProperty(SQLExecution.EXECUTION_ID_KEY());
    QueryExecution query = execution == null ? null : SQLExecution.getQueryExecution(Long.parseLong(execution));
    if (query == null) return null;
    List<Integer> limits = new ArrayList<>();
    findLimits(query.optimizedPlan(), null, scan, Arrays.asList(offered), limits);
    return limits.size() == 1 ? limits.get(0) : null;
  }

  private static void findLimits(LogicalPlan plan, Integer limit, Scan scan, List<Filter> offered, List<Integer> found) {
    if (plan instanceof DataSourceV2ScanRelation && ((DataSourceV2ScanRelation) plan).scan() == scan) found.add(limit);
    Integer below = null;
    if (plan instanceof LocalLimit) {
      below = (Integer) ((LocalLimit) plan).limitExpr().eval(null);
    } else if (plan instanceof Project) {
      below = limit;
    } else if (limit != null && plan instanceof org.apache.spark.sql.catalyst.plans.logical.Filter) {
      below = isOffered(Scala.call(plan, "condition"), offered) ? limit : null;
    }
    scala.collection.Iterable<LogicalPlan> children = Scala.call(plan, "children");
    for (LogicalPlan child : Scala.toJava(children)) findLimits(child, below, scan, offered, found);
  }

  private static boolean isOffered(Expression condition, List<Filter> offered) {
    if (condition instanceof org.apache.spark.sql.catalyst.expressions.And) {
      return isOffered(Scala.call(condition, "left"), offered) && isOffered(Scala.call(condition, "right"), offered);
    }
    Object strategy = Scala.object("org.apache.spark.sql.execution.datasources.DataSourceStrategy");
    Option<Filter> filter = Scala.call(strategy, "translateFilter", condition, true);
    return filter.isDefined() && offered.contains(filter.get());
  }

  private static String text(Object value) {
    if (value instanceof BigDecimal) return ((BigDecimal) value).toPlainString();
    boolean isTime = value instanceof java.util.Date || value instanceof java.time.temporal.Temporal;
    return value == null ? null : (isTime ? CatalystTypeConverters.convertToCatalyst(value) : value).toString();
  }

  private static Map<String, Object> mapOf(Object... pairs) {
    Map<String, Object> map = new HashMap<>();
    for (int i = 0; i < pairs.length; i += 2) map.put((String) pairs[i], pairs[i + 1]);
    return map;
  }
}
