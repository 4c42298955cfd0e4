package dev.tacit.deployments.depot;

import java.util.ArrayList;
import java.util.List;

/** A library's class that takes its monitor only to read. */
public final class Notebook {
  private final List<String> notes = new ArrayList<>();

  public void write(String note) {
    notes.add(note);
  }

  public synchronized int size() {
    return notes.size();
  }
}
