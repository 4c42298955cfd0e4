package dev.tacit.deployments;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Annotations that cannot work, as the guard command and the agent report them. */
class MisuseIT {
  private static final String LIBRARY =
      """
      public class Api<T> {
        @Atomic public void open() {}
        @Atomic protected void generic(T value) {}
        @Atomic public Object covariant() { return null; }
        @Atomic void inPackage() {}
        @Atomic private void hidden() {}
        @Atomic public static void shared() {}
        public interface Face<T> {
          @Atomic default void face(T value) {}
          @Atomic default int size() { return 0; }
        }
      }
      """;

  private static final String RIGHT =
      """
      class Keeps extends lib.Api<String> implements lib.Api.Face<String> {
        @Atomic public void open() {}
        @Atomic protected void generic(String value) {}
        @Atomic public String covariant() { return null; }
        @Atomic public void face(String value) {}
      }
      class OverridesNothing extends lib.Api<String> {
        public void open(int overload) {}
        void inPackage() {}
        void hidden() {}
        public static void shared() {}
      }
      class OptsOut extends lib.Api<String> { @NonTransactional public void open() {} }
      abstract class Redeclares extends lib.Api<String> { public abstract void open(); }
      class Unseen { @Atomic public void exposed() {} }
      public class Api extends Unseen {}
      class Sized { @Atomic public int size() { return 1; } }
      class InheritsAtomic extends Sized implements lib.Api.Face<String> {}
      """;

  private static final String WRONG =
      """
      class Direct extends lib.Api<String> { public void open() {} }
      class Innocent extends Direct {}
      class Generic extends lib.Api<String> { protected void generic(String value) {} }
      class Covariant extends lib.Api<String> { public String covariant() { return null; } }
      class BelowBridge extends Keeps { protected void generic(String value) {} }
      class BelowAbstract extends Redeclares { public void open() {} }
      class Implements implements lib.Api.Face<String> { public void face(String value) {} }
      interface Extends extends lib.Api.Face<String> { default void face(String value) {} }
      class Peer { @Atomic void near() {} }
      class InPackage extends Peer { void near() {} }
      class Plain { public void face(String value) {} }
      class InheritsPlain extends Plain implements lib.Api.Face<String> {}
      class InheritsJdk extends java.util.ArrayList<String> implements lib.Api.Face<String> {}
      class InnocentHeir extends InheritsJdk {}
      """;

  private static final String[] OVERRIDES = {
    "Direct.open",
    "Generic.generic",
    "Covariant.covariant",
    "BelowBridge.generic",
    "BelowAbstract.open",
    "Implements.face",
    "Extends.face",
    "InPackage.near"
  };

  @TempDir Path work;

  @OnEachSetup
  void guardNamesEachMisuseAcrossJarsAndChangesNothing(Setup setup) throws Exception {
    Path library = library();
    String noBody =
        "interface NoBody { @Atomic void a(); } class Native { @Atomic native void b(); }";
    Path app = Snippets.compile(work.resolve("app"), "app", RIGHT + WRONG + noBody, library);
    Map<Path, String> before = Snippets.contents(work);

    Launch.Result result = Snippets.guardOn(setup.jdk(), app, library);

    assertThat(Snippets.culprits(result))
        .contains(OVERRIDES)
        .contains("InheritsPlain", "InheritsJdk", "NoBody.a", "Native.b")
        .hasSize(OVERRIDES.length + 4);
    assertThat(result.err())
        .contains(
            "app.Generic.generic(String) overrides the @Atomic method lib.Api.generic(Object)");
    assertThat(Snippets.contents(work)).isEqualTo(before);
  }

  @Test
  void classPathIsOnlyReadAndItsAbsenceIsMentioned() throws Exception {
    Path library = library();
    byte[] before = Files.readAllBytes(library);
    Path right = Snippets.compile(work.resolve("right"), "app", RIGHT, library);
    Path wrong = Snippets.compile(work.resolve("wrong"), "app", RIGHT + WRONG, library);

    assertThat(Snippets.guard("--class-path", library, right).lines()).hasSize(1);
    assertThat(library).hasBinaryContent(before);
    assertThat(Snippets.culprits(Snippets.guard("-cp", library, wrong))).contains(OVERRIDES);
    assertThat(Snippets.guard(right).err()).contains("not on the class path: lib.Api and 1 more");
  }

  @Test
  void overrideIsCheckedAgainstEachReleaseOfItsParent() throws Exception {
    Path jar = work.resolve("releases");
    Snippets.compile(
        jar, "app", "class Parent { void m() {} } class Child extends Parent { void m() {} }");
    Snippets.compile(
        jar.resolve("META-INF/versions/21"), "app", "class Parent { @Atomic void m() {} }");

    assertThat(Snippets.culprits(Snippets.guard(new Archive(work, "releases").pack())))
        .containsExactly("Child.m");
  }

  @OnEachSetup
  void agentWarnsOnceOfEachOverrideWhicheverClassLoadsFirst(Setup setup) throws Exception {
    String main =
        """
        class Main {
          public static void main(String[] args) throws Exception {
            var urls = new java.util.ArrayList<java.net.URL>();
            for (String entry : System.getProperty("java.class.path").split(java.io.File.pathSeparator)) {
              urls.add(new java.io.File(entry).toURI().toURL());
            }
            for (int i = 0; i < 2; i++) {
              var loader = new java.net.URLClassLoader(urls.toArray(new java.net.URL[0]), null);
              for (String name : ("Innocent Generic Covariant BelowBridge BelowAbstract Implements"
                  + " Extends InPackage OverridesNothing OptsOut Api InheritsAtomic").split(" ")) {
                Class.forName("app." + name, true, loader);
              }
            }
            Class<?>[] faces = {lib.Api.Face.class};
            java.lang.reflect.Proxy.newProxyInstance(Main.class.getClassLoader(), faces, (p, m, a) -> 0);
          }
        }
        """;
    Path library = library();
    Path app = Snippets.compile(work.resolve("app"), "app", RIGHT + WRONG + main, library);

    Launch.Result result = Snippets.run(setup.withAgent(), "app.Main", app, library);

    assertThat(result.err().lines().map(line -> line.replaceFirst("tacit: app.(.*?)\\(.*", "$1")))
        .containsExactly(OVERRIDES);
    assertThat(result.status()).isZero();
  }

  private Path library() throws Exception {
    Snippets.compile(work.resolve("library"), "lib", LIBRARY);
    return new Archive(work, "library").pack();
  }
}
