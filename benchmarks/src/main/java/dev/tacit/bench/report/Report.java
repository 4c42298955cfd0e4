package dev.tacit.bench.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes the report on whichever suites have results in a directory. */
public final class Report {
  /** The file in which a run describes its hardware. */
  public static final String MACHINE = "machine.txt";

  private Report() {}

  /** Writes report.html, its charts and report.md, and returns the table of targets. */
  public static String write(List<Suite> suites, Path directory) throws IOException {
    Map<Suite, Results> measured = new LinkedHashMap<>();
    List<List<String>> targets = new ArrayList<>(List.of(Target.HEADINGS));
    for (Suite suite : suites) {
      if (Files.exists(suite.fileIn(directory))) {
        Results results = new Results(suite.fileIn(directory));
        measured.put(suite, results);
        suite.targets().forEach(target -> targets.add(target.line(results)));
      }
    }
    if (measured.isEmpty()) {
      throw new IOException("There are no results in " + directory + "; run a suite first");
    }
    Pages pages = new Pages();
    pages.heading(1, "Tacit benchmarks");
    if (Files.exists(directory.resolve(MACHINE))) {
      pages.paragraph(Files.readString(directory.resolve(MACHINE)).strip());
    }
    pages.paragraph(
        "Each ± and error bar is a 95% confidence interval over the measured iterations. With one"
            + " fork it leaves out the differences between one JVM and the next.");
    List<String> absent =
        suites.stream().filter(suite -> !measured.containsKey(suite)).map(Suite::name).toList();
    if (!absent.isEmpty()) {
      pages.paragraph("Suites not run: " + String.join(", ", absent) + ".");
    }
    pages.heading(2, "Targets");
    pages.table(targets);
    Files.createDirectories(directory.resolve("charts"));
    for (Map.Entry<Suite, Results> entry : measured.entrySet()) {
      describe(entry.getKey(), entry.getValue(), pages, directory);
    }
    pages.write(directory);
    return Pages.markdownTable(targets);
  }

  /** Returns one suite's figures and verdicts for a terminal, without what was not measured. */
  public static String text(Suite suite, Path directory) throws IOException {
    Results results = new Results(suite.fileIn(directory));
    StringBuilder text = new StringBuilder(suite.name() + ". " + results.provenance() + "\n");
    for (Figure figure : suite.figures()) {
      Figure measured = figure.measuredIn(results);
      if (!measured.points().isEmpty()) {
        text.append('\n').append(figure.title()).append('\n');
        text.append(Pages.plainTable(measured.table(results)));
      }
    }
    if (!suite.targets().isEmpty()) {
      List<List<String>> targets = new ArrayList<>(List.of(Target.HEADINGS));
      suite.targets().forEach(target -> targets.add(target.line(results)));
      text.append('\n').append(Pages.plainTable(targets));
    }
    return text.toString();
  }

  private static void describe(Suite suite, Results results, Pages pages, Path directory)
      throws IOException {
    pages.heading(2, suite.name());
    pages.paragraph(suite.summary() + " " + results.provenance());
    int number = 0;
    for (Figure figure : suite.figures()) {
      String png = "charts/" + suite.name() + "-" + ++number + ".png";
      Chart.draw(figure, results, directory.resolve(png));
      pages.heading(3, figure.title());
      pages.image(png, figure.title());
      pages.table(figure.table(results));
    }
  }
}
