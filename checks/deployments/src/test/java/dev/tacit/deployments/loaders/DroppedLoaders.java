package dev.tacit.deployments.loaders;

import static dev.tacit.deployments.loaders.ChildFirstLoader.BANK;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;

/** Deploys the bank twice, drops both loaders, and counts those that survive collection. */
public final class DroppedLoaders {
  private static final int MAX_COLLECTIONS = 50;

  private DroppedLoaders() {}

  public static void main(String[] args) throws Exception {
    List<WeakReference<ClassLoader>> loaders = new ArrayList<>(List.of(deploy(), deploy()));
    for (int i = 0; i < MAX_COLLECTIONS && !loaders.isEmpty(); i++) {
      System.gc();
      Thread.sleep(20); // for cleaners, and for the compiler to let go of its methods
      loaders.removeIf(loader -> loader.refersTo(null));
    }
    System.out.println(loaders.size() + " of 2 loaders are left");
  }

  /** The bank's last transaction runs on this thread, which lives on. */
  private static WeakReference<ClassLoader> deploy() throws Exception {
    ClassLoader loader = new ChildFirstLoader(BANK);
    System.out.println(ChildFirstLoader.run(loader, BANK));
    return new WeakReference<>(loader);
  }
}
