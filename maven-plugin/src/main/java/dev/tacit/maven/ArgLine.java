package dev.tacit.maven;

import java.io.File;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.maven.plugin.MojoFailureException;

/**
 * Edits a line of JVM arguments. Surefire splits it and JaCoCo's plug-in writes it anew, and the
 * only quoting that both understand is double quotes around a whole argument.
 */
final class ArgLine {
  private ArgLine() {}

  /** Puts the agent's flag first, in place of one that an earlier execution added. */
  static String withAgent(String line, File agent, String options) throws MojoFailureException {
    // Backslashes are escapes to JaCoCo and not to Surefire; Windows takes either slash.
    String path = agent.getPath().replace(File.separatorChar, '/');
    if (path.contains("=") || path.contains("\"")) {
      throw new MojoFailureException(
          "-javaagent cannot be given a path with = or \" in it; move the local repository: "
              + path);
    }
    if (options.contains("\"")) {
      throw new MojoFailureException("Remove the quotes from the agent's options: " + options);
    }
    String flag = "-javaagent:" + path;
    String earlier = "\"%1$s(=[^\"]*)?\"|%1$s(=\\S*)?(?!\\S)".formatted(Pattern.quote(flag));
    String rest = line.replaceAll(earlier, "").strip();
    String joined =
        Stream.of(options.split(",", -1)).map(String::strip).collect(Collectors.joining(","));
    return ("\"" + flag + (joined.isEmpty() ? "" : "=" + joined) + "\" " + rest).strip();
  }
}
