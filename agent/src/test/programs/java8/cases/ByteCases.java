package cases;

import static java.nio.charset.StandardCharsets.*;

import java.io.*;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.*;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.*;
import java.util.*;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.*;
import java.util.zip.Adler32;
import java.util.zip.CRC32;
import java.util.zip.Checksum;

/** Checksums, digests, heap buffers and streams in memory, both shared and new. */
public class ByteCases {
  final byte[] bytes = new byte[150];
  final int[] numbers = {1, 2, 3};
  final ByteBuffer buffer = ByteBuffer.wrap(bytes);
  final StringWriter text = new StringWriter();
  final Sinks sinks = new Sinks();

  /** Shows what each has taken in or has left, so that the harness compares that. */
  static class Sinks {
    final Checksum crc = new CRC32();
    final Checksum adler = new Adler32();
    final MessageDigest digest = digest("SHA-256");
    final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    final PrintWriter writer = new PrintWriter(new OutputStreamWriter(bytes, UTF_8));
    final DataOutputStream data = new DataOutputStream(new BufferedOutputStream(bytes, 16));
    final BufferedReader reader =
        new BufferedReader(
            new InputStreamReader(new ByteArrayInputStream("one\ntwo\n".getBytes(UTF_8)), UTF_8));

    @Override
    public String toString() {
      writer.flush();
      try {
        data.flush();
        return Arrays.deepToString(
            new Object[] {
              crc.getValue(),
              adler.getValue(),
              digest.digest(),
              bytes.toByteArray(),
              reader.readLine()
            });
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static MessageDigest digest(String algorithm) {
    try {
      return MessageDigest.getInstance(algorithm);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }

  public Object checksums() {
    bytes[3] = 9;
    List<Long> values = new ArrayList<>();
    for (Checksum sum : Arrays.asList(sinks.crc, sinks.adler, new CRC32(), new Adler32())) {
      sum.update(bytes, 2, 100);
      sum.update(7);
      values.add(sum.getValue());
    }
    return values;
  }

  public Object digests() throws DigestException {
    bytes[70] = 1;
    sinks.digest.update(bytes);
    List<Object> results = new ArrayList<>();
    for (String algorithm : "MD5 SHA-1 SHA-256 SHA-512 SHA3-256".split(" ")) {
      MessageDigest digest = digest(algorithm);
      digest.update(buffer.duplicate());
      results.add(digest.digest(bytes, 1, 64));
    }
    return results
        + " "
        + UUID.nameUUIDFromBytes(bytes)
        + MessageDigest.isEqual(bytes, bytes.clone());
  }

  public Object aSharedBuffer() {
    buffer
        .put((byte) 1)
        .putShort((short) -2)
        .putChar('c')
        .putInt(-4)
        .putLong(5)
        .putFloat(6)
        .putDouble(7);
    buffer.order(ByteOrder.LITTLE_ENDIAN).putInt(8).put(bytes, 0, 40);
    buffer.slice().asIntBuffer().put(numbers).put(new int[12]);
    ((Buffer) buffer).flip();
    Object read =
        Arrays.asList(
            buffer.get(), buffer.getShort(), buffer.getChar(), buffer.getInt(), buffer.getLong());
    return read + " " + buffer.hashCode() + buffer.compact();
  }

  public Object aNewBufferOverASharedArray() {
    ByteBuffer.wrap(bytes, 4, 20).slice().putLong(1, -1L).put(ByteBuffer.allocate(3));
    IntBuffer.wrap(numbers).put(1, 9);
    ByteBuffer.wrap(bytes).asIntBuffer().get(numbers, 2, 1);
    return ByteBuffer.wrap(bytes).asReadOnlyBuffer().getInt(6)
        + " "
        + buffer.equals(ByteBuffer.allocate(150));
  }

  public Object failsPastABuffersLimit() {
    return ByteBuffer.allocate(6).putInt(1).putInt(2);
  }

  public Object coders() throws IOException {
    buffer
        .put(UTF_8.encode("h\u00e9\ud83d\ude00"))
        .put(UTF_16BE.newEncoder().encode(CharBuffer.wrap("x")));
    return UTF_8.decode(ByteBuffer.wrap(bytes, 0, 7))
        + new String(bytes, 7, 2, UTF_16)
        + US_ASCII.decode(buffer).length();
  }

  public Object sharedStreams() throws IOException {
    sinks.writer.printf("%d\u20ac%n", 5).flush();
    sinks.writer.print("unflushed");
    sinks.data.writeUTF("more than its buffer holds");
    sinks.data.writeLong(-2);
    return sinks.reader.readLine();
  }

  public Object newStreamsOverSharedOnes() throws IOException {
    try (PrintWriter out = new PrintWriter(new BufferedWriter(text))) {
      out.println(1.5);
    }
    try (PrintStream out =
        new PrintStream(new CheckedOutputStream(sinks.bytes, sinks.crc), true, "UTF-8")) {
      out.println("line");
    }
    bytes[1] = 4;
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(
                new DigestInputStream(new ByteArrayInputStream(bytes), sinks.digest), 4))) {
      return in.readInt()
          + " "
          + in.readDouble()
          + new BufferedReader(new StringReader("a\nb")).lines().count();
    }
  }

  public Object failsAtTheEndOfAStream() throws IOException {
    return new DataInputStream(new ByteArrayInputStream(bytes, 0, 2)).readInt();
  }
}
