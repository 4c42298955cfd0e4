package dev.tacit.agent.guard;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/**
 * A jar, or any other zip archive of classes. Its entries keep their order, times, permissions,
 * comments and compression method, and the archive its comment and any launch script before it.
 */
record Jar(Path path) implements Input {
  private static final Pattern SIGNATURE =
      Pattern.compile("META-INF/[^/]+\\.SF", Pattern.CASE_INSENSITIVE);
  private static final String ENTRY_MARK = "PK\3\4";
  private static final int NAME_OFFSET = 30;

  @Override
  public List<String> names() throws IOException {
    try (ZipFile zip = new ZipFile(path.toFile())) {
      return zip.stream().map(ZipEntry::getName).toList();
    } catch (IllegalArgumentException e) {
      throw new ZipException("a name or comment is not in UTF-8");
    }
  }

  @Override
  public Map<String, byte[]> read(List<String> names) throws IOException {
    Map<String, byte[]> files = new LinkedHashMap<>();
    try (ZipFile zip = new ZipFile(path.toFile())) {
      for (String name : names) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        copy(zip, zip.getEntry(name), bytes);
        files.put(name, bytes.toByteArray());
      }
    }
    return files;
  }

  @Override
  public String locate(String name) {
    return path + "!/" + name;
  }

  @Override
  public void checkReplaceable(Set<String> names) throws IOException {
    Set<String> seen = new HashSet<>();
    for (String name : names()) {
      if (SIGNATURE.matcher(name).matches()) {
        throw new Refusal(
            "it is signed (" + name + ") and a change would break that, so guard before you sign");
      }
      if (!seen.add(name)) {
        throw new Refusal("it holds " + name + " twice, so guard the classes before you pack them");
      }
    }
    Replacement.check(path);
  }

  @Override
  public void replace(Map<String, byte[]> files) throws IOException {
    Replacement.write(path, out -> write(files, out));
  }

  private void write(Map<String, byte[]> files, OutputStream file) throws IOException {
    try (ZipFile zip = new ZipFile(path.toFile());
        ZipOutputStream out = new ZipOutputStream(file)) {
      file.write(preamble(zip));
      out.setComment(zip.getComment());
      for (ZipEntry old : Collections.list(zip.entries())) {
        ZipEntry entry = new ZipEntry(old);
        byte[] contents = files.get(old.getName());
        entry.setCompressedSize(-1);
        if (contents == null) {
          out.putNextEntry(entry);
          copy(zip, old, out);
        } else {
          CRC32 checksum = new CRC32();
          checksum.update(contents);
          entry.setCrc(checksum.getValue());
          entry.setSize(contents.length);
          out.putNextEntry(entry);
          out.write(contents);
        }
      }
    }
  }

  /** Returns what comes before the first entry. */
  private byte[] preamble(ZipFile zip) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      if (ENTRY_MARK.equals(new String(in.readNBytes(ENTRY_MARK.length()), ISO_8859_1))) {
        return new byte[0];
      }
    }
    String bytes = Files.readString(path, ISO_8859_1);
    String first = new String(zip.entries().nextElement().getName().getBytes(UTF_8), ISO_8859_1);
    for (int at = bytes.indexOf(ENTRY_MARK); at >= 0; at = bytes.indexOf(ENTRY_MARK, at + 1)) {
      if (bytes.startsWith(first, at + NAME_OFFSET)) {
        return bytes.substring(0, at).getBytes(ISO_8859_1);
      }
    }
    throw new ZipException("its first entry is missing");
  }

  /** The JDK does not compare checksums, and a new one would hide the damage. */
  private static void copy(ZipFile zip, ZipEntry entry, OutputStream out) throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      in.transferTo(out);
      if (in.getChecksum().getValue() != entry.getCrc()) {
        throw new ZipException("wrong checksum for " + entry.getName());
      }
    }
  }
}
