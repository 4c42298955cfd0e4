package dev.tacit.bench.apps;

import static dev.tacit.bench.Invariants.require;
import static dev.tacit.bench.Invariants.requireEqual;

import dev.tacit.bench.Job;
import dev.tacit.stm.Atomic;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Phaser;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Rebuilds a gene from overlapping samples. Transactions drop the duplicates, index each piece by
 * its prefixes, and then chain the pieces, the longest overlaps first.
 */
public final class Genome implements Job {
  private static final int LENGTH = 64;

  /** So long that no stretch of this length comes twice in a random gene. */
  private static final int MIN_OVERLAP = 32;

  private static final int SAMPLES_PER_PIECE = 32;
  private static final int BATCH = 12;

  private static final class Piece {
    final String text;
    @Nullable Piece next;
    int overlap;
    boolean startsChain = true;

    /** For a piece at an end of a chain, the piece at its other end. */
    Piece otherEnd = this;

    Piece(String text) {
      this.text = text;
    }
  }

  private final String gene;
  private final List<String> samples = new ArrayList<>();
  private final Set<String> seen = new HashSet<>();
  private final List<Piece> pieces = new ArrayList<>();
  private final Map<String, Piece> byPrefix = new HashMap<>();
  private final Phaser endOfStep;
  private final Mutex mutex;
  private final int threads;
  private final int pieceCount;

  public Genome(Mutex mutex, int threads, int pieceCount) {
    this.mutex = mutex;
    this.threads = threads;
    this.pieceCount = pieceCount;
    endOfStep = new Phaser(threads);
    Random random = new Random(1);
    StringBuilder bases = new StringBuilder();
    for (int piece = 0; piece < pieceCount; piece++) {
      int more = piece == 0 ? LENGTH : 1 + random.nextInt(LENGTH - MIN_OVERLAP);
      for (int i = 0; i < more; i++) {
        bases.append("acgt".charAt(random.nextInt(4)));
      }
      for (int i = 0; i < SAMPLES_PER_PIECE; i++) {
        samples.add(bases.substring(bases.length() - LENGTH));
      }
    }
    gene = bases.toString();
    Collections.shuffle(samples, random);
  }

  @Override
  public void work(int thread) {
    for (int i = thread * BATCH; i < samples.size(); i += threads * BATCH) {
      List<String> batch = samples.subList(i, Math.min(i + BATCH, samples.size()));
      mutex.run(() -> keepNew(batch));
    }
    forEachPiece(thread, this::index);
    for (int length = LENGTH - 1; length >= MIN_OVERLAP; length--) {
      int overlap = length;
      forEachPiece(thread, piece -> extend(piece, overlap));
    }
  }

  private void forEachPiece(int thread, Consumer<Piece> atomicMethod) {
    endOfStep.arriveAndAwaitAdvance();
    for (int i = thread; i < pieces.size(); i += threads) {
      Piece piece = pieces.get(i);
      mutex.run(() -> atomicMethod.accept(piece));
    }
  }

  @Atomic
  private void keepNew(List<String> batch) {
    for (String sample : batch) {
      if (seen.add(sample)) {
        pieces.add(new Piece(sample));
      }
    }
  }

  @Atomic
  private void index(Piece piece) {
    for (int length = MIN_OVERLAP; length < LENGTH; length++) {
      byPrefix.put(piece.text.substring(0, length), piece);
    }
  }

  @Atomic
  private void extend(Piece piece, int overlap) {
    if (piece.next != null) {
      return;
    }
    Piece next = byPrefix.get(piece.text.substring(LENGTH - overlap));
    if (next != null && next.startsChain && !next.equals(piece.otherEnd)) {
      Piece first = piece.otherEnd;
      Piece last = next.otherEnd;
      piece.next = next;
      piece.overlap = overlap;
      next.startsChain = false;
      first.otherEnd = last;
      last.otherEnd = first;
    }
  }

  @Override
  public void check() {
    requireEqual(pieceCount, pieces.size(), "the number of distinct pieces");
    List<Piece> starts = pieces.stream().filter(piece -> piece.startsChain).toList();
    requireEqual(1, starts.size(), "the number of chains");
    StringBuilder rebuilt = new StringBuilder();
    int overlap = 0;
    for (Piece piece = starts.get(0); piece != null; piece = piece.next) {
      rebuilt.append(piece.text, overlap, LENGTH);
      overlap = piece.overlap;
    }
    require(gene.contentEquals(rebuilt), "the chain spells the gene");
    require(gene.endsWith(starts.get(0).otherEnd.text), "the chain knows its end");
  }
}
