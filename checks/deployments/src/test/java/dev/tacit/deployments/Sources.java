package dev.tacit.deployments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds lines in the test programs, so that no test holds a line number. */
final class Sources {
  private static final String MARK = "// line: ";

  private Sources() {}

  /** Returns the number of each line that ends in a marking comment, by the comment's text. */
  static Map<String, Integer> markedLines(Class<?> program) throws IOException {
    List<String> lines =
        Files.readAllLines(Path.of("src/test/java", program.getName().replace('.', '/') + ".java"));
    Map<String, Integer> marked = new HashMap<>();
    for (int i = 0; i < lines.size(); i++) {
      int at = lines.get(i).indexOf(MARK);
      if (at >= 0) {
        marked.put(lines.get(i).substring(at + MARK.length()), i + 1);
      }
    }
    return marked;
  }
}
