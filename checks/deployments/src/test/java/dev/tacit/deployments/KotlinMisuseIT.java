package dev.tacit.deployments;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import kotlin.Unit;
import org.jetbrains.kotlin.cli.common.ExitCode;
import org.jetbrains.kotlin.cli.jvm.K2JVMCompiler;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** What Kotlin's own compiler makes of {@code @Atomic}, before the guard command and the agent. */
class KotlinMisuseIT {
  private static final Path LIBRARY = Jars.of(Unit.class);

  private static final String RIGHT =
      """
      package right
      import dev.tacit.stm.Atomic
      inline fun fail(): Nothing = throw IllegalStateException()
      class Till {
        var sum = 0
        @Atomic fun forEach(items: IntArray) = items.forEach { sum += it }
        @Atomic fun failing() { sum++; fail() }
        @Atomic @JvmOverloads fun add(amount: Int = 1) { sum += amount }
        suspend fun later() = add()
      }
      fun main() {
        val till = Till()
        till.forEach(intArrayOf(1, 2))
        till.add()
        runCatching { till.failing() }
        println(till.sum)
        for (name in listOf("Suspends", "Inlined")) {
          println(runCatching { Class.forName("wrong." + name) }.exceptionOrNull())
        }
      }
      """;

  private static final String WRONG =
      """
      package wrong
      import dev.tacit.stm.Atomic
      class Suspends { @Atomic suspend fun pay() {} }
      class Inlined { @Atomic inline fun pay(check: () -> Unit) = check() }
      class Others {
        @Atomic @JvmName("renamed") inline fun named(check: () -> Unit) = check()
        @Atomic inline fun <reified T> reified(value: Any) = value is T
        @get:Atomic inline val property get() = 1
        val lambda: suspend () -> Unit = @Atomic {}
      }
      open class Parent<T> { @Atomic open fun put(value: T) {} }
      class Child : Parent<Int>() { override fun put(value: Int) {} }
      """;

  private static Path classes;

  @BeforeAll
  static void compile(@TempDir Path work) throws Exception {
    classes = work.resolve("classes");
    String[] arguments = {
      "-no-stdlib",
      "-no-reflect",
      "-nowarn",
      "-cp",
      Launch.path(Stream.of(Jars.API, LIBRARY)),
      "-d",
      classes.toString(),
      Files.writeString(work.resolve("Right.kt"), RIGHT).toString(),
      Files.writeString(work.resolve("Wrong.kt"), WRONG).toString()
    };
    assertThat(new K2JVMCompiler().exec(System.err, arguments)).isEqualTo(ExitCode.OK);
    assertThat(Snippets.guard("-cp", LIBRARY, classes.resolve("right")).lines())
        .singleElement()
        .asString()
        .contains("rewritten: 1");
  }

  @OnEachSetup
  void guardNamesEachFunction(Setup setup) throws Exception {
    assertThat(Snippets.culprits(Snippets.guardOn(setup.jdk(), "-cp", LIBRARY, classes)))
        .containsExactlyInAnyOrder(
            "Suspends.pay",
            "Inlined.pay",
            "Others.renamed",
            "Others.reified",
            "Others.getProperty",
            "Others$lambda$1.invokeSuspend",
            "Child.put");
  }

  @OnEachSetup
  void agentRefusesSuspendAndInlineAndRunsTheRest(Setup setup) throws Exception {
    Launch.Result result = Snippets.run(setup.withAgent(), "right.RightKt", classes, LIBRARY);

    assertThat(result.out().lines())
        .satisfiesExactly(
            sum -> assertThat(sum).isEqualTo("4"),
            error ->
                assertThat(error).contains("NoClassDefFoundError", "pay is a suspend function"),
            error ->
                assertThat(error).contains("NoClassDefFoundError", "pay is an inline function"));
  }
}
