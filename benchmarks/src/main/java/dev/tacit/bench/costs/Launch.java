package dev.tacit.bench.costs;

import static dev.tacit.bench.Invariants.require;

import dev.tacit.bench.Contender;
import dev.tacit.bench.Job;
import dev.tacit.bench.Sync;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Starts a new JVM with a contender's flags, and waits for {@link SmallProgram} to end in it. */
public final class Launch implements Job {
  /** JMH's JSON mangles a name with a comma in it. */
  public static final String FIRST_CALL_MILLIS = "first call in ms";

  private final List<String> command = new ArrayList<>();
  private final boolean calls;
  private String output = "";
  private int status = -1;

  /** The program only loads its class unless it {@code calls} its atomic method. */
  public Launch(Contender contender, boolean calls) {
    this.calls = calls;
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(contender.jvmFlags());
    command.addAll(List.of("-cp", programLocation(), SmallProgram.class.getName()));
    command.add(String.valueOf(contender.sync() == Sync.TACIT));
    command.add(String.valueOf(calls));
  }

  private static String programLocation() {
    String url = SmallProgram.class.getProtectionDomain().getCodeSource().getLocation().toString();
    return new File(URI.create(url)).getPath();
  }

  @Override
  public void work(int thread) {
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
      status = process.onExit().join().exitValue();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void check() {
    require(status == 0 && output.matches("\\d+"), "the program prints only a time: " + output);
  }

  @Override
  public Map<String, Double> gauges() {
    return calls ? Map.of(FIRST_CALL_MILLIS, Long.parseLong(output) / 1e6) : Map.of();
  }
}
