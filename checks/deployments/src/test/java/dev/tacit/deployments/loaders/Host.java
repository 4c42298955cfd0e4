package dev.tacit.deployments.loaders;

import static dev.tacit.deployments.loaders.ChildFirstLoader.BANK;
import static dev.tacit.deployments.loaders.ChildFirstLoader.PROGRAMS;
import static dev.tacit.deployments.loaders.ChildFirstLoader.run;

import dev.tacit.stm.Stm;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;

/** Runs the bank in loaders of its own, then counts the commits that its own runtime has seen. */
public final class Host {
  private Host() {}

  /** Takes the jar of the API if the plug-in is to have a copy. */
  public static void main(String[] args) throws Exception {
    if (args.length == 0) {
      System.out.println(
          "null parent: " + run(new URLClassLoader(new URL[] {PROGRAMS}, null), BANK));
      System.out.println("no resources: " + run(new ChildFirstLoader(BANK), BANK));
    } else {
      ClassLoader loader = new ChildFirstLoader("dev.tacit.", Path.of(args[0]));
      System.out.println("child first: " + run(loader, BANK));
      System.out.println(run(loader, ApiCalls.class.getName()));
    }
    System.out.println(Stm.stats().commits() + " commits");
  }
}
