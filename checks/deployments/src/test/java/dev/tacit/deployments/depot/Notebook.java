package dev.tacit.deployments.depot;

import java.util.ArrayList;
import java.util.List;

/** A library's class that takes its monitor only to read. */
public final class Notebook {
  private final List<String> notes = new ArrayList<>();
  private transient String holder;
  private transient List<String> bookmarks;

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

  @Override
  public String toString() {
    return holder + " " + bookmarks;
  }
}
