package dev.tacit.deployments.libraries;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.OutputStreamAppender;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import dev.tacit.deployments.depot.Ledger;
import dev.tacit.stm.Stm;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.slf4j.LoggerFactory;

/** Transactions that roll back at random, and plain threads, all use the same libraries. */
public final class RandomRollbacks {
  private static final int THREADS = 4;
  private static final int CAPACITY = 10;

  private final LoadingCache<Integer, String> guava =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumSize(CAPACITY)
          .build(CacheLoader.from(key -> "v" + key));
  private final com.github.benmanes.caffeine.cache.LoadingCache<Integer, String> caffeine =
      Caffeine.newBuilder()
          .maximumSize(CAPACITY)
          .executor(Runnable::run)
          .recordStats()
          .build(key -> "v" + key);
  private final List<Ledger> ledgers = Ledger.ofEachStyle();
  private final ByteArrayOutputStream file = new ByteArrayOutputStream();
  private final Logger log = logTo(file);
  private long committed;

  /** What one thread has done. */
  private record Tally(long added, long commits) {}

  public static void main(String[] arguments) throws Exception {
    new RandomRollbacks().run(Long.parseLong(arguments[0]), Integer.parseInt(arguments[1]));
  }

  private void run(long seed, int rounds) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(THREADS);
    List<Future<Tally>> tallies = new ArrayList<>();
    for (int thread = 0; thread < THREADS; thread++) {
      int id = thread;
      tallies.add(pool.submit(() -> work(id, new SplittableRandom(seed + id), rounds)));
    }
    pool.shutdown();
    long added = 0;
    long commits = 0;
    for (Future<Tally> tally : tallies) {
      added += tally.get().added;
      commits += tally.get().commits;
    }
    for (int key = 100; key < 200; key++) {
      check(guava.getUnchecked(key), key);
      check(caffeine.get(key), key);
    }
    caffeine.cleanUp();
    List<String> lines = file.toString(StandardCharsets.UTF_8).lines().toList();
    System.out.println("own state is off by " + (committed - commits));
    System.out.println(
        "ledgers are off by " + (ledgers.stream().mapToLong(Ledger::audit).sum() - added));
    System.out.println("guava " + guava.size() + " " + List.copyOf(guava.asMap().keySet()).size());
    System.out.println(
        "caffeine "
            + caffeine.estimatedSize()
            + " "
            + caffeine.policy().eviction().orElseThrow().coldest(100).size());
    System.out.println("lines " + lines.size() + " " + Set.copyOf(lines).size());
  }

  /** Threads with odd numbers are plain. */
  private Tally work(int id, SplittableRandom random, int rounds) {
    long added = 0;
    long commits = 0;
    for (int round = 0; round < rounds; round++) {
      int library = random.nextInt(ledgers.size() + 2);
      int value = random.nextInt(3 * CAPACITY);
      String line = id + "/" + round;
      Runnable use = () -> use(library, value, line);
      added += library < ledgers.size() ? value : 0;
      if (id % 2 == 1) {
        use.run();
      } else if (transact(use, random.nextBoolean(), random.nextBoolean())) {
        commits++;
      }
    }
    return new Tally(added, commits);
  }

  private boolean transact(Runnable use, boolean undoesBlock, boolean fails) {
    try {
      Stm.atomic(
          () -> {
            committed++;
            if (undoesBlock) {
              Undo.after(use);
            } else {
              use.run();
            }
            if (fails) {
              throw new CancellationException("undo");
            }
          });
      return true;
    } catch (CancellationException undone) {
      return false;
    }
  }

  private void use(int library, int value, String line) {
    log.info("line {}", line);
    if (library < ledgers.size()) {
      ledgers.get(library).add(value);
    } else {
      check(library == ledgers.size() ? guava.getUnchecked(value) : caffeine.get(value), value);
    }
  }

  private static void check(String cached, int key) {
    if (!cached.equals("v" + key)) {
      throw new AssertionError(key + " gave " + cached);
    }
  }

  private static Logger logTo(ByteArrayOutputStream file) {
    LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
    context.reset();
    PatternLayoutEncoder encoder = new PatternLayoutEncoder();
    encoder.setContext(context);
    encoder.setPattern("%msg%n");
    encoder.start();
    OutputStreamAppender<ILoggingEvent> appender = new OutputStreamAppender<>();
    appender.setContext(context);
    appender.setEncoder(encoder);
    appender.setOutputStream(file);
    appender.start();
    Logger logger = context.getLogger("test");
    logger.addAppender(appender);
    return logger;
  }
}
