package dev.tacit.deployments.frameworks;

import static net.bytebuddy.matcher.ElementMatchers.isDeclaredBy;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.concurrent.Callable;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.dynamic.DynamicType;
import net.bytebuddy.implementation.InvocationHandlerAdapter;
import net.bytebuddy.implementation.MethodDelegation;
import net.bytebuddy.implementation.bind.annotation.RuntimeType;
import net.bytebuddy.implementation.bind.annotation.SuperCall;
import net.bytebuddy.matcher.ElementMatchers;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;
import org.springframework.cglib.proxy.Enhancer;
import org.springframework.cglib.proxy.MethodProxy;

/** Calls a bean that has no {@code @Atomic} of its own through each kind of proxy. */
public final class Proxied {
  private Proxied() {}

  /** The bean. */
  public static class Ledger implements LongUnaryOperator {
    private long revenue;

    @Override
    public long applyAsLong(long amount) {
      revenue += amount;
      return revenue;
    }

    @Override
    public String toString() {
      return "revenue " + revenue;
    }
  }

  /** Byte Buddy's usual way to wrap a method. */
  public static final class Around {
    private Around() {}

    @RuntimeType
    public static Object call(@SuperCall Callable<?> original) throws Exception {
      return original.call();
    }
  }

  public static void main(String[] arguments) {
    check("JDK", Proxied::jdk);
    check("Spring by interface", () -> spring(false));
    check("Spring by class", () -> spring(true));
    check("CGLIB", Proxied::cglib);
    check("Byte Buddy by interface", Proxied::byteBuddyByInterface);
    check("Byte Buddy by class", Proxied::byteBuddyByClass);
  }

  private static void check(String name, Supplier<Object> proxies) {
    Trials.compare(name, proxies, proxy -> ((LongUnaryOperator) proxy).applyAsLong(10));
  }

  private static InvocationHandler forwarding() {
    Ledger target = new Ledger();
    return (proxy, method, given) -> method.invoke(target, given);
  }

  private static Object jdk() {
    return Proxy.newProxyInstance(null, new Class<?>[] {LongUnaryOperator.class}, forwarding());
  }

  private static Object spring(boolean byClass) {
    ProxyFactory factory = new ProxyFactory(new Ledger());
    factory.setProxyTargetClass(byClass);
    factory.setExposeProxy(true);
    factory.addAdvice(ExposeInvocationInterceptor.INSTANCE);
    factory.addAdvice((MethodInterceptor) invocation -> invocation.proceed());
    LongUnaryOperator proxy = (LongUnaryOperator) factory.getProxy();
    long unused = proxy.applyAsLong(0); // A first call fills a concurrent cache.
    return proxy;
  }

  private static Object cglib() {
    org.springframework.cglib.proxy.MethodInterceptor callback =
        (Object self, Method method, Object[] given, MethodProxy original) ->
            original.invokeSuper(self, given);
    return Enhancer.create(Ledger.class, callback);
  }

  private static Object byteBuddyByInterface() {
    return instanceOf(
        new ByteBuddy()
            .subclass(Object.class)
            .implement(LongUnaryOperator.class)
            .method(ElementMatchers.named("applyAsLong").or(ElementMatchers.isToString()))
            .intercept(InvocationHandlerAdapter.of(forwarding())));
  }

  private static Object byteBuddyByClass() {
    return instanceOf(
        new ByteBuddy()
            .subclass(Ledger.class)
            .method(isDeclaredBy(Ledger.class))
            .intercept(MethodDelegation.to(Around.class)));
  }

  private static Object instanceOf(DynamicType.Builder<?> type) {
    try {
      return type.make()
          .load(Proxied.class.getClassLoader())
          .getLoaded()
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
