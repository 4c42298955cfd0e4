package cases;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.text.BreakIterator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.Scanner;

/** Scanners over text, properties, and stack traces as text. */
public class TextToolCases {
  final StringWriter text = new StringWriter();
  final Properties settings = new Properties();
  final Input input = new Input();

  /** Shows what is left to read, so that the harness compares that. */
  static class Input {
    final Scanner scanner = new Scanner("7 eleven 1.5\nnext line");

    @Override
    public String toString() {
      return scanner.useDelimiter("\\A").next();
    }
  }

  public TextToolCases() {
    settings.setProperty("size", "3");
  }

  public Object scansASharedText() {
    return Arrays.asList(input.scanner.nextInt(), input.scanner.next(), input.scanner.nextLine());
  }

  public Object scansItsOwnText() {
    try (Scanner scanner = new Scanner("1,2,x").useDelimiter(",")) {
      return Arrays.asList(scanner.nextLong(), scanner.nextDouble(), scanner.hasNextInt());
    }
  }

  public Object readsSharedPropertiesAndWritesItsOwn() {
    Properties own = new Properties(settings);
    own.setProperty("colour", "red");
    return Arrays.asList(own.getProperty("size"), own.stringPropertyNames(), settings.get("x"));
  }

  public Object printsAStackTraceToMemory() {
    Exception thrown = new Exception("outer", new Error("inner"));
    thrown.setStackTrace(new StackTraceElement[] {new StackTraceElement("C", "m", "C.java", 1)});
    thrown.getCause().setStackTrace(new StackTraceElement[0]);
    thrown.printStackTrace(new PrintWriter(text));
    return text.toString();
  }

  public Object findsCharacters() {
    BreakIterator characters = BreakIterator.getCharacterInstance();
    characters.setText("e\u0301x");
    List<Integer> ends = new ArrayList<>();
    while (characters.next() != BreakIterator.DONE) {
      ends.add(characters.current());
    }
    return ends;
  }
}
