package dev.tacit.stm.spi;

import dev.tacit.stm.internal.platform.OptionErrors;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The text of the options, and its conversion to values. The valid keys are those asked for. This
 * runs at every start-up, so it avoids lambdas, streams and regular expressions.
 */
final class Settings {
  private static final String PREFIX = "tacit.";

  private final Map<String, String> values = new TreeMap<>();
  private final List<String> validKeys = new ArrayList<>();

  /** Gathers the properties, then the arguments over them. */
  Settings(String arguments, Properties properties) {
    for (String property : properties.stringPropertyNames()) {
      String key = normalize(property);
      if (key.startsWith(PREFIX)) {
        values.put(key.substring(PREFIX.length()), properties.getProperty(property).strip());
      }
    }
    for (String argument : split(arguments, ",")) {
      int equals = argument.indexOf('=');
      String key = equals < 0 ? argument : argument.substring(0, equals);
      values.put(normalize(key), equals < 0 ? "" : argument.substring(equals + 1).strip());
    }
  }

  /** Reads a name that is checked later, in lower case. */
  Optional<String> name(String key) {
    String value = text(key);
    return value == null ? Optional.empty() : Optional.of(normalize(value));
  }

  /** Reads true or false. */
  boolean flag(String key, boolean fallback) {
    return choice(key, fallback, new Boolean[] {false, true});
  }

  /** Reads one of the choices, by its name in any case. */
  <T> T choice(String key, T fallback, T[] choices) {
    String value = text(key);
    if (value == null) {
      return fallback;
    }
    List<String> names = new ArrayList<>();
    for (T choice : choices) {
      names.add(normalize(choice.toString()));
    }
    int index = names.indexOf(normalize(value));
    if (index < 0) {
      throw OptionErrors.badValue(key, value, String.join(", ", names));
    }
    return choices[index];
  }

  /** Reads any whole number. */
  OptionalLong integer(String key) {
    String value = text(key);
    return value == null
        ? OptionalLong.empty()
        : OptionalLong.of(number(key, value, Long.MIN_VALUE, Long.MAX_VALUE, "a whole number"));
  }

  /** Reads a number from 1 up. */
  int positive(String key, int fallback) {
    String value = text(key);
    String valid = "a whole number from 1 to " + Integer.MAX_VALUE;
    return value == null ? fallback : (int) number(key, value, 1, Integer.MAX_VALUE, valid);
  }

  /** Reads a power of two from 1 up. */
  int powerOfTwo(String key, int fallback, int max) {
    String value = text(key);
    if (value == null) {
      return fallback;
    }
    String valid = "a power of two from 1 to " + max;
    int number = (int) number(key, value, 1, max, valid);
    if (Integer.bitCount(number) != 1) {
      throw OptionErrors.badValue(key, value, valid);
    }
    return number;
  }

  /** Reads items that semicolons or colons separate. */
  List<String> list(String key) {
    String value = text(key);
    return value == null ? List.of() : List.copyOf(split(value.replace(':', ';'), ";"));
  }

  /** Reads the path of a directory. */
  Optional<Path> path(String key) {
    String value = text(key);
    if (value == null) {
      return Optional.empty();
    }
    String valid = "the path of a directory";
    if (value.isEmpty()) {
      throw OptionErrors.badValue(key, value, valid);
    }
    try {
      return Optional.of(Path.of(value));
    } catch (InvalidPathException e) {
      throw OptionErrors.badValue(key, value, valid);
    }
  }

  /** Fails if there is a key that nobody has asked for. */
  void rejectUnknownKeys() {
    for (String key : values.keySet()) {
      if (!validKeys.contains(key)) {
        throw OptionErrors.unknownKey(key, String.join(", ", validKeys));
      }
    }
  }

  private @Nullable String text(String key) {
    validKeys.add(key);
    return values.get(key);
  }

  private static long number(String key, String value, long min, long max, String valid) {
    long number;
    try {
      number = Long.parseLong(value);
    } catch (NumberFormatException e) {
      throw OptionErrors.badValue(key, value, valid);
    }
    if (number < min || number > max) {
      throw OptionErrors.badValue(key, value, valid);
    }
    return number;
  }

  private static List<String> split(String text, String separator) {
    List<String> parts = new ArrayList<>();
    for (String part : text.split(separator, -1)) {
      if (!part.isBlank()) {
        parts.add(part.strip());
      }
    }
    return parts;
  }

  private static String normalize(String text) {
    return text.strip().toLowerCase(Locale.ROOT);
  }
}
