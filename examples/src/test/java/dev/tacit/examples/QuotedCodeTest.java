package dev.tacit.examples;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Keeps the manual's code true. A Java or XML block after the line {@code <!-- quote: Shop.java
 * -->} must stand in that example, or in that file if it is a path from the root. Indentation and
 * blank lines may differ, and a line {@code // ...} or {@code <!-- ... -->} skips some.
 */
class QuotedCodeTest {
  private static final Path EXAMPLES = Path.of("src/main/java/dev/tacit/examples");
  private static final Pattern QUOTE =
      Pattern.compile("<!-- quote: (\\S+) -->\\s*(?:```(?:java|xml)\\R(.*?)```)?", Pattern.DOTALL);

  private static final List<String> GAPS = List.of("// ...", "<!-- ... -->");

  record Quote(Path page, String source, String code) {
    @Override
    public String toString() {
      return page.getFileName() + " quotes " + source;
    }
  }

  static List<Quote> quotes() throws IOException {
    List<Quote> quotes = new ArrayList<>();
    try (Stream<Path> top = Files.list(Run.ROOT);
        Stream<Path> docs = Files.list(Run.ROOT.resolve("docs"))) {
      for (Path page :
          Stream.concat(top, docs).filter(p -> p.toString().endsWith(".md")).toList()) {
        for (Matcher found = QUOTE.matcher(Files.readString(page)); found.find(); ) {
          quotes.add(new Quote(page, found.group(1), found.group(2)));
        }
      }
    }
    return quotes;
  }

  @ParameterizedTest
  @MethodSource("quotes")
  void standsInItsSource(Quote quote) throws IOException {
    assertThat(quote.code()).as("the block after the marker").isNotBlank();
    Path source = (quote.source().contains("/") ? Run.ROOT : EXAMPLES).resolve(quote.source());
    assertThat(isQuoted(quote.code(), Files.readString(source)))
        .as("%s:%n%s", quote, quote.code())
        .isTrue();
  }

  @Test
  void onlyWholeLinesInTheirOrderMatch() {
    String source = "a();\n  b();\n\n  c();\n";
    assertThat(isQuoted("b();\nc();", source)).isTrue();
    assertThat(isQuoted("a();\n// ...\nc();", source)).isTrue();
    assertThat(isQuoted("a();\n<!-- ... -->\nc();", source)).isTrue();
    assertThat(isQuoted("a();\nc();", source)).isFalse();
    assertThat(isQuoted("c();\n// ...\na();", source)).isFalse();
    assertThat(isQuoted("b()", source)).isFalse();
  }

  private static boolean isQuoted(String quote, String source) {
    String pattern =
        lines(quote)
            .map(line -> GAPS.contains(line) ? ".*?" : "^" + Pattern.quote(line) + "\n")
            .collect(joining());
    return Pattern.compile(pattern, Pattern.DOTALL | Pattern.MULTILINE)
        .matcher(lines(source).collect(joining("\n", "", "\n")))
        .find();
  }

  private static Stream<String> lines(String text) {
    return text.lines().map(String::strip).filter(line -> !line.isEmpty());
  }
}
