package dev.tacit.stm.internal.platform;

import java.lang.ref.WeakReference;

/** Notices garbage collections, by an object that nothing else holds. It may miss one. */
public final class CollectionWatch {
  private WeakReference<Object> bait = new WeakReference<>(new Object());

  /** Tells whether there has been a collection since this last said so. */
  public boolean hasRun() {
    if (!bait.refersTo(null)) {
      return false;
    }
    bait = new WeakReference<>(new Object());
    return true;
  }
}
