package sparkrocks.bridge;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import scala.Function0;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction0;

/** Calls to the Scala methods whose JVM signatures differ between Spark releases. */
final class Scala {
  private Scala() {}

  /** Calls a public method by name. Parameters past {@code args} get their Scala defaults. */
  @SuppressWarnings("unchecked")
  static <T> T call(Object target, String name, Object... args) {
    try {
      for (Method method : target.getClass().getMethods()) {
        Object[] all = method.getName().equals(name) ? withDefaults(target, method, args) : null;
        if (all != null) return (T) method.invoke(target, all);
      }
    } catch (InvocationTargetException e) {
      throw rethrow(e.getCause());
    } catch (IllegalAccessException e) {
      throw rethrow(e);
    }
    throw new NoSuchMethodError(target.getClass().getName() + "." + name);
  }

  /** A Scala {@code object}, by name. */
  static Object object(String name) {
    try {
      return Class.forName(name + "$").getField("MODULE$").get(null);
    } catch (ReflectiveOperationException e) {
      throw rethrow(e);
    }
  }

  static <T> List<T> toJava(scala.collection.Iterable<T> items) {
    List<T> list = new ArrayList<>();
    for (scala.collection.Iterator<T> each = items.iterator(); each.hasNext(); ) list.add(each.next());
    return list;
  }

  /** A Scala List, which is a Seq as either Scala version means it. */
  static Object toSeq(List<?> items) {
    Object list = scala.collection.immutable.Nil$.MODULE$;
    for (int i = items.size() - 1; i >= 0; i--) {
      list = new scala.collection.immutable.$colon$colon<Object>(items.get(i), cast(list));
    }
    return list;
  }

  /** A by-name argument. */
  static <T> Function0<T> block(Callable<T> body) {
    return new AbstractFunction0<T>() {
      @Override
      public T apply() {
        try {
          return body.call();
        } catch (Exception e) {
          throw rethrow(e);
        }
      }
    };
  }

  /** Throws a checked exception as it is, so that the client sees Spark's own error class. */
  @SuppressWarnings("unchecked")
  static <E extends Throwable> RuntimeException rethrow(Throwable error) throws E {
    throw (E) error;
  }

  @SuppressWarnings("unchecked")
  static <T> T cast(Object value) {
    return (T) value;
  }

  /** The full arguments for {@code method}, or null if it is another overload. */
  private static Object[] withDefaults(Object target, Method method, Object[] args)
      throws InvocationTargetException, IllegalAccessException {
    Class<?>[] types = method.getParameterTypes();
    if (types.length < args.length) return null;
    Object[] all = Arrays.copyOf(args, types.length);
    for (int i = 0; i < types.length; i++) {
      if (i < args.length) {
        if (args[i] != null && !types[i].isPrimitive() && !types[i].isInstance(args[i])) return null;
      } else if (types[i] == ClassTag.class) {
        all[i] = ClassTag$.MODULE$.apply(byte.class);
      } else {
        try {
          all[i] = target.getClass().getMethod(method.getName() + "$default$" + (i + 1)).invoke(target);
        } catch (NoSuchMethodException e) {
          return null;
        }
      }
    }
    return all;
  }
}
