package dev.tacit.deployments.depot;

import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedList;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;

/** A library's class that takes its monitor only to read. */
public final class Notebook {
  private final List<String> notes = new ArrayList<>();
  private transient String holder;
  private transient List<String> bookmarks;
  private transient Index index;
  private transient StringBuilder margin;
  private transient AtomicIntegerArray visits;
  private transient List<Shelf> shelves;
  private transient Deque<String> errata;

  private record Shelf(List<String> books) {}

  /** It is finished only after the notebook has it. */
  public static final class Index {
    private List<String> entries;
    private int revisions;

    @Override
    public String toString() {
      return entries + " " + revisions;
    }
  }

  public void write(String note) {
    notes.add(note);
  }

  public synchronized int size() {
    return notes.size();
  }

  public void lendTo(String holder) {
    this.holder = holder;
  }

  public void mark(String note) {
    if (bookmarks == null) {
      bookmarks = new ArrayList<>();
    }
    bookmarks.add(note);
  }

  public Index index() {
    if (index == null) {
      index = new Index();
      index.entries = notes;
    }
    return index;
  }

  public void revise() {
    index().revisions++;
  }

  public void scribble(String word) {
    if (margin == null) {
      margin = new StringBuilder();
    }
    margin.append(word);
  }

  public void visit(int page) {
    if (visits == null) {
      visits = new AtomicIntegerArray(2);
    }
    visits.incrementAndGet(page);
  }

  public void shelve(String book) {
    if (shelves == null) {
      shelves = List.of(new Shelf(new ArrayList<>()));
    }
    shelves.get(0).books.add(book);
  }

  @SuppressWarnings("JdkObsolete") // A change to this class begins by filling null fields.
  public Deque<String> errata() {
    if (errata == null) {
      errata = new LinkedList<>();
    }
    return errata;
  }

  @Override
  public String toString() {
    return holder + " " + bookmarks + " " + index + " " + margin + " " + visits;
  }
}
