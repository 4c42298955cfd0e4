package dev.tacit.deployments;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.condition.OS.WINDOWS;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.io.TempDir;

/** What the guard command does with files, good and bad. */
class GuardFilesIT {
  private static final String MAIN = "app/Main.class";
  private static final String SCRIPT = "#!/bin/sh\nexec java -jar \"$0\"\n";
  private static final int VERSION = 7;

  @TempDir Path work;
  private Path classes;
  private byte[] main;

  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Entry(String name, byte[] bytes, int method) {
    Entry(String name, byte[] bytes) {
      this(name, bytes, ZipEntry.DEFLATED);
    }

    Entry(String name, String text) {
      this(name, text.getBytes(UTF_8), ZipEntry.STORED);
    }
  }

  @BeforeEach
  void compile() throws IOException {
    classes =
        Snippets.compile(
            work.resolve("my classes"),
            "app",
            """
            class Main { @Atomic public static void main(String[] args) { System.exit(0); } }
            class Plain {}
            """);
    main = Files.readAllBytes(classes.resolve(MAIN));
  }

  @OnEachSetup
  void secondRunChangesNothing(Setup setup) throws Exception {
    Path jar = jar("app.jar", "", new Entry(MAIN, main));
    Path plain = classes.resolve("app/Plain.class");
    Map<Path, String> before = Snippets.contents(work);

    assertThat(Snippets.guardOn(setup.jdk(), classes, jar).lines())
        .containsExactly("Classes checked: 3, rewritten: 2. @Atomic methods guarded: 2.");
    Map<Path, String> once = Snippets.contents(work);
    assertThat(once).containsOnlyKeys(before.keySet()).containsEntry(plain, before.get(plain));

    assertThat(Snippets.guardOn(setup.jdk(), classes, jar).lines())
        .containsExactly("Classes checked: 3, rewritten: 0. @Atomic methods guarded: 2.");
    assertThat(Snippets.contents(work)).isEqualTo(once);
  }

  @OnEachSetup
  @DisabledOnOs(WINDOWS)
  void jarKeepsAllElseAndEachReleaseIsGuarded(Setup setup) throws Exception {
    String versioned = "META-INF/versions/21/" + MAIN;
    Path jar =
        jar(
            "app.jar",
            SCRIPT,
            new Entry("META-INF/MANIFEST.MF", "Main-Class: app.Main\nMulti-Release: true\n"),
            new Entry("zebra/", ""),
            new Entry(MAIN, main, ZipEntry.STORED),
            new Entry("__MACOSX/app/._Main.class", "attributes"),
            new Entry("größe.txt", new byte[1000]),
            new Entry(versioned, main));
    Files.setPosixFilePermissions(jar, PosixFilePermissions.fromString("rwxr-x---"));
    Path link = Files.createSymbolicLink(work.resolve("link.jar"), jar);
    List<String> before = describe(jar);

    assertThat(Snippets.guardOn(setup.jdk(), link).lines())
        .singleElement()
        .asString()
        .contains("rewritten: 2");

    assertThat(describe(jar)).isEqualTo(before);
    assertThat(Files.readString(jar, ISO_8859_1)).startsWith(SCRIPT + "PK");
    assertThat(link).isSymbolicLink();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(jar)))
        .isEqualTo("rwxr-x---");
    assertThat(setup.java().flags("-jar", jar.toString()).run().err()).contains("-javaagent:");
  }

  @Test
  void eachBadInputIsNamedAndNothingChanges() throws Exception {
    Path signed = jar("signed.jar", "", new Entry("META-INF/ME.SF", ""), new Entry(MAIN, main));
    Path text = Files.writeString(work.resolve("text.jar"), "<html>Not found</html>");
    byte[] whole = Files.readAllBytes(signed);
    Path cut = Files.write(work.resolve("cut.jar"), Arrays.copyOf(whole, whole.length / 2));
    Path members =
        jar(
            "members.jar",
            "",
            new Entry("Empty.class", ""),
            new Entry("Half.class", Arrays.copyOf(main, main.length / 2)),
            new Entry("Future.class", withVersion(main, 120)));
    Map<Path, String> before = Snippets.contents(work);

    Launch.Result result =
        Snippets.guard(classes, signed, text, cut, members, work.resolve("gone"));

    assertThat(result.err().lines())
        .satisfiesExactlyInAnyOrder(
            line -> assertThat(line).contains("signed.jar", "guard before you sign"),
            line -> assertThat(line).contains("text.jar", "not a jar"),
            line -> assertThat(line).contains("cut.jar", "damaged"),
            line -> assertThat(line).contains("members.jar!/Empty.class", "not a class file"),
            line -> assertThat(line).contains("members.jar!/Half.class", "damaged"),
            line -> assertThat(line).contains("members.jar!/Future.class", "upgrade Tacit"),
            line -> assertThat(line).contains("gone does not exist"));
    assertThat(result.status()).isEqualTo(2);
    assertThat(Snippets.contents(work)).isEqualTo(before);
  }

  @Test
  void failureWhileWritingLeavesTheJarAsItWas() throws Exception {
    Path jar = jar("app.jar", "", new Entry(MAIN, main), new Entry("data", "sound"));
    Files.writeString(jar, Files.readString(jar, ISO_8859_1).replace("sound", "rotte"), ISO_8859_1);
    Map<Path, String> before = Snippets.contents(work);

    Launch.Result result = Snippets.guard(jar);

    assertThat(result.err()).contains("app.jar cannot be written", "wrong checksum for data");
    assertThat(result.status()).isEqualTo(2);
    assertThat(Snippets.contents(work)).isEqualTo(before);
  }

  @Test
  void whatNeedsNoChangeMayBeSignedOrOfAnyVersion() throws Exception {
    byte[] plain = Files.readAllBytes(classes.resolve("app/Plain.class"));
    Path jar =
        jar(
            "library.jar",
            "",
            new Entry("META-INF/ME.SF", ""),
            new Entry("Old.class", withVersion(plain, 45)),
            new Entry("Future.class", withVersion(plain, 120)));

    assertThat(Snippets.guard(jar, Jars.API).lines())
        .containsExactly("Classes checked: 2, rewritten: 0. @Atomic methods guarded: 0.");
  }

  @OnEachSetup
  void classFromBeforeStackMapsIsGuarded(Setup setup) throws Exception {
    Path file = Files.write(classes.resolve(MAIN), withVersion(main, 49));

    assertThat(Snippets.guardOn(setup.jdk(), file).lines())
        .singleElement()
        .asString()
        .contains("rewritten: 1");

    assertThat(Snippets.run(setup.java(), "app.Main", classes).err()).contains("-javaagent:");
    assertThat(Snippets.run(setup.withAgent("irrevocable=allow"), "app.Main", classes).lines())
        .isEmpty();
  }

  @Test
  void saysWhatItDidNotOpen() throws Exception {
    Path outer = jar("outer.jar", "", new Entry("lib/inner.jar", ""));

    Launch.Result result = Snippets.guard(outer, Files.createDirectory(work.resolve("empty")));

    assertThat(result.err()).contains("holds jars", "lib/inner.jar", "empty holds no class files");
    assertThat(result.status()).isZero();
  }

  @Test
  void wrongArgumentsGiveTheUsage() throws Exception {
    for (Object[] arguments : new Object[][] {{}, {""}, {"--force", classes}, {classes, "-cp"}}) {
      Launch.Result result = Snippets.guard(arguments);

      assertThat(result.err()).startsWith("tacit: ").contains("Usage:");
      assertThat(result.status()).isEqualTo(2);
    }
  }

  @OnEachSetup
  void commandStartsNoAgent(Setup setup) throws Exception {
    Launch launch = setup.java().flags("-Dtacit.engine=steam", "-jar", Jars.AGENT.toString());

    assertThat(launch.flags("--help").run().lines()).first().asString().startsWith("Usage:");
  }

  private static byte[] withVersion(byte[] classFile, int major) {
    byte[] copy = classFile.clone();
    copy[VERSION] = (byte) major;
    return copy;
  }

  private Path jar(String name, String script, Entry... entries) throws IOException {
    Path jar = work.resolve(name);
    try (OutputStream file = Files.newOutputStream(jar);
        ZipOutputStream out = new ZipOutputStream(file)) {
      file.write(script.getBytes(UTF_8));
      out.setComment("about the jar");
      for (Entry each : entries) {
        ZipEntry entry = new ZipEntry(each.name());
        CRC32 checksum = new CRC32();
        checksum.update(each.bytes());
        entry.setMethod(each.method());
        entry.setCrc(checksum.getValue());
        entry.setSize(each.bytes().length);
        entry.setComment("about " + each.name());
        entry.setTimeLocal(LocalDateTime.of(2001, 2, 3, 4, 5, 6));
        out.putNextEntry(entry);
        out.write(each.bytes());
      }
    }
    return jar;
  }

  /** Lists all that a jar says of itself and its entries, but the checksum of the main class. */
  private static List<String> describe(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream()
          .map(
              entry ->
                  List.of(
                          zip.getComment(),
                          entry.getName(),
                          entry.getComment(),
                          entry.getMethod(),
                          entry.getTimeLocal(),
                          entry.getName().endsWith(MAIN) ? 0 : entry.getCrc())
                      .toString())
          .toList();
    }
  }
}
