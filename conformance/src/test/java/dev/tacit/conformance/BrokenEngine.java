package dev.tacit.conformance;

import dev.tacit.conformance.lock.GlobalLockEngine;
import dev.tacit.stm.spi.Attempt;
import dev.tacit.stm.spi.Engine;
import dev.tacit.stm.spi.Memory;
import dev.tacit.stm.spi.Options;
import dev.tacit.stm.spi.Protocol;
import dev.tacit.stm.spi.WriteSet;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;

/** The global-lock engine with one fault, as a third party might write it. */
public abstract class BrokenEngine implements Engine {
  private final Engine sound = new GlobalLockEngine();

  /** Validates at commit, but not at each read. */
  public static final class DirtyReads extends BrokenEngine {
    @Override
    public String name() {
      return "dirty-reads";
    }

    @Override
    Object intercept(String method, Object[] arguments) {
      return method.equals("readBits") ? Memory.loadBits(arguments[0], (long) arguments[1]) : null;
    }
  }

  /** Validates at each read, but not at commit. */
  public static final class BlindCommits extends BrokenEngine {
    @Override
    public String name() {
      return "blind-commits";
    }

    @Override
    Object intercept(String method, Object[] arguments) {
      if (!method.equals("commit")) {
        return null;
      }
      ((WriteSet) arguments[0]).writeBack();
      return true;
    }
  }

  /** Does a call of the protocol wrongly and returns a result, or returns null to let it pass. */
  abstract Object intercept(String method, Object[] arguments);

  @Override
  public String defaultManager() {
    return sound.defaultManager();
  }

  @Override
  public void start(Options options) {
    sound.start(options);
  }

  @Override
  public Protocol newProtocol(Attempt attempt) {
    Protocol protocol = sound.newProtocol(attempt);
    return (Protocol)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Protocol.class},
            (proxy, method, arguments) -> {
              Object result = intercept(method.getName(), arguments);
              try {
                return result != null ? result : method.invoke(protocol, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }
}
