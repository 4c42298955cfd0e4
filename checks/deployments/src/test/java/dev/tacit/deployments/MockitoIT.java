package dev.tacit.deployments;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.deployments.tools.Mocked;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.agent.ByteBuddyAgent;
import org.mockito.MockMakers;
import org.mockito.Mockito;

/** Mockito's agent beside ours. */
class MockitoIT {
  private static final String MOCKITO_FLAG = "-javaagent:" + Jars.of(Mockito.class);

  @OnEachSetup
  void inlineMocksWithMockitoFirst(Setup setup) throws Exception {
    check(
        setup.java().flags(MOCKITO_FLAG, setup.agentFlag("irrevocable=allow")), MockMakers.INLINE);
  }

  @OnEachSetup
  void inlineMocksWithMockitoSecond(Setup setup) throws Exception {
    check(setup.withAgent("irrevocable=allow").flags(MOCKITO_FLAG), MockMakers.INLINE);
  }

  @OnEachSetup
  void subclassMocks(Setup setup) throws Exception {
    check(setup.withAgent("irrevocable=allow").flags(MOCKITO_FLAG), MockMakers.SUBCLASS);
  }

  private static void check(Launch launch, String mockMaker) throws Exception {
    launch
        .flags(Launch.THRIFTY)
        .flags("-Xshare:off") // or the JVM warns that Mockito adds to the boot class path
        .classPath(
            Jars.of(Mockito.class),
            Jars.of(ByteBuddy.class),
            Jars.of(ByteBuddyAgent.class),
            Jars.of(Class.forName("org.objenesis.Objenesis")));

    assertThat(launch.run(Mocked.class, mockMaker).lines())
        .containsExactly(
            "before any mock: 1",
            "a mock of an interface: 7, asked 1 time",
            "a mock of a class: 5, asked 1 time",
            "a stubbed @Atomic method: 42, in a transaction 42",
            "a spy commits: 1, asked 1 time",
            "a spy rolls back: 1",
            "a spy rolls back with its caller: 1",
            "a real object beside the mocks: 2, 0 irrevocable");
  }
}
