package dev.tacit.agent.codegen;

import static java.lang.invoke.MethodType.methodType;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.util.List;
import org.junit.jupiter.api.Test;

class CallChainTest {
  private static final MethodType TYPE = methodType(Object.class, Object.class);

  @Test
  void aPaddedCallFollowsItsSiteToANewTarget() throws Throwable {
    MutableCallSite site = new MutableCallSite(MethodHandles.identity(Object.class));
    GeneratedClass.Link link = type -> type.equals(TYPE) ? site : null;
    MethodHandle call =
        CallChain.padded(link, 2).link(TYPE.appendParameterTypes(int.class, int.class)).getTarget();
    assertThat((Object) call.invoke("first", 0, 0)).isEqualTo("first");

    site.setTarget(MethodHandles.empty(TYPE));
    assertThat((Object) call.invoke("second", 0, 0)).isNull();
  }

  @Test
  void aChainContinuesFromTheMethodThatWasLinking() {
    new CallChain(List.of("(I)V", "(J)V")).resume();
    assertThat(CallChain.leadingTo("(I)I").descriptors()).containsExactly("(I)V", "(J)V", "(I)I");
  }
}
