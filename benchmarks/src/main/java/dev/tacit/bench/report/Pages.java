package dev.tacit.bench.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** One document, built as HTML and as Markdown. All that it is given stays text in both. */
final class Pages {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en"><meta charset="utf-8"><title>Tacit benchmarks</title>
      <style>
      body { font: 15px/1.4 sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em }
      table { border-collapse: collapse; margin-bottom: 1.5em }
      th, td { border-bottom: 1px solid #ccc; padding: 0.2em 0.8em; text-align: left }
      img { max-width: 100% }
      </style>
      """;

  private final StringBuilder html = new StringBuilder(HEAD);
  private final StringBuilder markdown = new StringBuilder();

  void heading(int level, String text) {
    html.append(element("h" + level, text)).append('\n');
    markdown.append("#".repeat(level)).append(' ').append(forMarkdown(text)).append("\n\n");
  }

  void paragraph(String text) {
    html.append(element("p", text)).append('\n');
    markdown.append(forMarkdown(text)).append("\n\n");
  }

  void image(String path, String description) {
    html.append("<img src=\"%s\" alt=\"%s\">\n".formatted(forHtml(path), forHtml(description)));
  }

  /** The first line holds the headings. */
  void table(List<List<String>> lines) {
    html.append("<table>\n");
    for (int i = 0; i < lines.size(); i++) {
      String tag = i == 0 ? "th" : "td";
      html.append("<tr>");
      lines.get(i).forEach(text -> html.append(element(tag, text)));
      html.append("</tr>\n");
    }
    html.append("</table>\n");
    markdown.append(markdownTable(lines)).append('\n');
  }

  static String markdownTable(List<List<String>> lines) {
    StringBuilder table = new StringBuilder();
    for (int i = 0; i < lines.size(); i++) {
      lines.get(i).forEach(text -> table.append("| ").append(forMarkdown(text)).append(' '));
      table.append("|\n");
      if (i == 0) {
        table.append("|---".repeat(lines.get(0).size())).append("|\n");
      }
    }
    return table.toString();
  }

  /** Lines the columns up with spaces, and keeps to ASCII, which any terminal shows. */
  static String plainTable(List<List<String>> lines) {
    int[] widths = new int[lines.get(0).size()];
    List<List<String>> ascii =
        lines.stream()
            .map(line -> line.stream().map(text -> text.replace("±", "+-")).toList())
            .toList();
    ascii.forEach(line -> Arrays.setAll(widths, i -> Math.max(widths[i], line.get(i).length())));
    StringBuilder table = new StringBuilder();
    for (List<String> line : ascii) {
      StringBuilder row = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        row.append("  ").append(line.get(i)).append(" ".repeat(widths[i] - line.get(i).length()));
      }
      table.append(row.toString().stripTrailing()).append('\n');
    }
    return table.toString();
  }

  void write(Path directory) throws IOException {
    Files.writeString(directory.resolve("report.html"), html + "</html>\n");
    Files.writeString(directory.resolve("report.md"), markdown);
  }

  private static String element(String tag, String text) {
    return "<" + tag + ">" + forHtml(text) + "</" + tag + ">";
  }

  private static String forHtml(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  private static String forMarkdown(String text) {
    return text.replaceAll("[\\\\`*_\\[\\]<>|&]", "\\\\$0").replaceAll("\\R", " ");
  }
}
