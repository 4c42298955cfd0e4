package dev.tacit.agent.boundary;

import dev.tacit.agent.jvm.Member;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;

/**
 * What a transaction does with the loggers, meters, caches and aspects that it knows by name. It
 * need know no library to keep it whole; these rules spare it from becoming irrevocable.
 *
 * <p>A line is a {@link Use}, a type, and names of methods. It covers the type's subtypes too. A
 * name may go on with the start of its descriptor.
 */
public final class LibraryTable {
  /** What a method does. */
  public enum Use {
    /** Writes a log line, which is put off. */
    LINE(Treatment.LIBRARY),

    /** Takes a value for a later line, so it gets a copy. */
    PART(Treatment.LIBRARY),

    /** Changes a metric, which is put off. */
    METRIC(Treatment.LIBRARY),

    /** Finds the logger of the class that calls it, which must not be taken for a twin's. */
    NAMES(Treatment.LIBRARY),

    /** Reads settings. */
    ASKS(Treatment.HARMLESS),

    /** Keeps the library's own books, which no rollback needs to mend. It runs outside. */
    BOOKS(Treatment.LOADING);

    final Treatment treatment;

    Use(Treatment treatment) {
      this.treatment = treatment;
    }
  }

  /** A line of the table, for one method. */
  public record Rule(Use use, String type, String descriptorStart) {}

  private static final String TABLE =
      """
      LINE   org.slf4j.Logger  trace debug info warn error log
      ASKS   org.slf4j.Logger  isTraceEnabled isDebugEnabled isInfoEnabled isWarnEnabled
      ASKS   org.slf4j.Logger  isErrorEnabled isEnabledForLevel
      LINE   org.slf4j.spi.DefaultLoggingEventBuilder  log
      PART   org.slf4j.spi.DefaultLoggingEventBuilder  addArgument addKeyValue setMessage
      BOOKS  org.slf4j.LoggerFactory  getLogger
      BOOKS  org.slf4j.MarkerFactory  getMarker

      LINE   org.apache.logging.log4j.Logger  trace debug info warn error fatal log printf catching
      LINE   org.apache.logging.log4j.Logger  logIfEnabled logMessage
      ASKS   org.apache.logging.log4j.Logger  isTraceEnabled isDebugEnabled isInfoEnabled getLevel
      ASKS   org.apache.logging.log4j.Logger  isWarnEnabled isErrorEnabled isFatalEnabled isEnabled
      ASKS   org.apache.logging.log4j.Logger  atTrace atDebug atInfo atWarn atError atFatal atLevel
      ASKS   org.apache.logging.log4j.Logger  always
      LINE   org.apache.logging.log4j.internal.DefaultLogBuilder  log
      ASKS   org.apache.logging.log4j.internal.DefaultLogBuilder  withMarker withThrowable withLocation
      BOOKS  org.apache.logging.log4j.LogManager  getLogger(Ljava/lang/Class; getLogger(Ljava/lang/String;
      NAMES  org.apache.logging.log4j.LogManager  getLogger()
      BOOKS  org.apache.logging.log4j.MarkerManager  getMarker

      LINE   java.util.logging.Logger  finest finer fine config info warning severe log logp logrb
      LINE   java.util.logging.Logger  entering exiting throwing
      ASKS   java.util.logging.Logger  isLoggable getLevel getName
      BOOKS  java.util.logging.Logger  getLogger getGlobal
      ASKS   java.util.logging.Level  intValue getName toString equals hashCode

      LINE   java.lang.System$Logger  log
      ASKS   java.lang.System$Logger  isLoggable getName
      ASKS   java.lang.System$Logger$Level  getName getSeverity
      BOOKS  java.lang.System  getLogger

      METRIC io.micrometer.core.instrument.Counter  increment
      METRIC io.micrometer.core.instrument.DistributionSummary  record
      METRIC io.micrometer.core.instrument.Timer  record(J record(Ljava/time/Duration;
      BOOKS  io.micrometer.core.instrument.Meter  count totalAmount totalTime max mean
      BOOKS  io.micrometer.core.instrument.MeterRegistry  counter(Lio/ timer(Lio/ summary(Lio/ gauge(Lio/

      BOOKS  com.github.benmanes.caffeine.cache.BoundedLocalCache  afterRead tryExpireAfterRead
      BOOKS  com.github.benmanes.caffeine.cache.BoundedLocalCache  setAccessTime hasExpired
      ASKS   com.github.benmanes.caffeine.cache.Node  getKey getValue
      BOOKS  com.github.benmanes.caffeine.cache.stats.StatsCounter  recordHits recordMisses
      BOOKS  com.google.common.cache.LocalCache$Segment  recordRead postReadCleanup
      BOOKS  com.google.common.cache.AbstractCache$SimpleStatsCounter  recordHits recordMisses
      BOOKS  com.fasterxml.jackson.databind.ser.SerializerCache  getReadOnlyLookupMap

      BOOKS  org.springframework.aop.aspectj.AspectJExpressionPointcut  getTargetShadowMatch
      BOOKS  org.aspectj.weaver.tools.ShadowMatch  matchesJoinPoint
      """;

  private static final Map<String, List<Rule>> RULES = parse();

  private LibraryTable() {}

  /** Returns the rule for a method, or null if there is none. */
  public static @Nullable Rule find(Member method) {
    for (Rule rule : RULES.getOrDefault(method.name(), List.of())) {
      boolean canBePutOff = !method.isStatic() && method.descriptor().endsWith(")V");
      if (method.descriptor().startsWith(rule.descriptorStart)
          && (canBePutOff || (rule.use != Use.LINE && rule.use != Use.METRIC))
          && supertype(method.owner(), rule.type) != null) {
        return rule;
      }
    }
    return null;
  }

  /** Returns the class itself or its supertype, whichever has this name, or null. */
  public static @Nullable Class<?> supertype(@Nullable Class<?> type, String name) {
    if (type == null || type.getName().equals(name)) {
      return type;
    }
    for (Class<?> implemented : type.getInterfaces()) {
      Class<?> found = supertype(implemented, name);
      if (found != null) {
        return found;
      }
    }
    return supertype(type.getSuperclass(), name);
  }

  private static Map<String, List<Rule>> parse() {
    Map<String, List<Rule>> rules = new HashMap<>();
    for (StringTokenizer lines = new StringTokenizer(TABLE, "\n"); lines.hasMoreTokens(); ) {
      StringTokenizer words = new StringTokenizer(lines.nextToken());
      Use use = useNamed(words.nextToken());
      String type = words.nextToken();
      while (words.hasMoreTokens()) {
        String word = words.nextToken();
        int end = word.indexOf('(') < 0 ? word.length() : word.indexOf('(');
        List<Rule> named = new ArrayList<>(rules.getOrDefault(word.substring(0, end), List.of()));
        named.add(new Rule(use, type, word.substring(end)));
        rules.put(word.substring(0, end), named);
      }
    }
    return rules;
  }

  /** {@code valueOf} would start up reflection. */
  private static Use useNamed(String name) {
    for (Use use : Use.values()) {
      if (use.name().equals(name)) {
        return use;
      }
    }
    throw new IllegalArgumentException(name);
  }
}
