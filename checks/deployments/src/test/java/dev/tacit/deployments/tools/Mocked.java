package dev.tacit.deployments.tools;

import static org.mockito.Mockito.CALLS_REAL_METHODS;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.when;
import static org.mockito.Mockito.withSettings;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import org.mockito.MockSettings;

/** Uses mocks and spies as a user's unit test would. */
public final class Mocked {
  private Mocked() {}

  /** A collaborator. */
  public interface Prices {
    int of(String item);
  }

  /** A collaborator that is a class. */
  public static class ListPrices implements Prices {
    @Override
    public int of(String item) {
      return 1;
    }
  }

  /** The class under test. */
  public static class Till {
    private int total;

    @Atomic
    public int sell(Prices prices, String item) {
      total += prices.of(item);
      if (item.equals("recalled")) {
        throw new IllegalStateException(item);
      }
      return total;
    }
  }

  /** Takes the name of a mock maker. */
  public static void main(String[] args) {
    String maker = args[0];
    Prices real = new ListPrices();
    Till till = new Till();
    System.out.println("before any mock: " + till.sell(real, "tea")); // these twins must not stay

    Prices ofInterface = mock(Prices.class, settings(maker));
    when(ofInterface.of("tea")).thenReturn(7);
    int price = new Till().sell(ofInterface, "tea");
    System.out.println("a mock of an interface: " + price + asked(ofInterface));

    Prices ofClass = mock(ListPrices.class, settings(maker));
    when(ofClass.of("tea")).thenReturn(5);
    System.out.println("a mock of a class: " + new Till().sell(ofClass, "tea") + asked(ofClass));

    Till stubbed = mock(Till.class, settings(maker));
    when(stubbed.sell(real, "tea")).thenReturn(42);
    System.out.print("a stubbed @Atomic method: " + stubbed.sell(real, "tea"));
    System.out.println(", in a transaction " + Stm.atomic(() -> stubbed.sell(real, "tea")));

    Till spy =
        mock(
            Till.class,
            settings(maker).spiedInstance(new Till()).defaultAnswer(CALLS_REAL_METHODS));
    System.out.println("a spy commits: " + spy.sell(real, "tea") + asked(spy));
    expectFailure(() -> spy.sell(real, "recalled"));
    System.out.println("a spy rolls back: " + spy.total);
    expectFailure(() -> Stm.atomic(() -> spy.sell(real, "tea") + till.sell(real, "recalled")));
    System.out.println("a spy rolls back with its caller: " + spy.total);

    long before = Stm.stats().irrevocables();
    expectFailure(() -> till.sell(real, "recalled"));
    System.out.print("a real object beside the mocks: " + till.sell(real, "tea"));
    System.out.println(", " + (Stm.stats().irrevocables() - before) + " irrevocable");
  }

  private static MockSettings settings(String maker) {
    return withSettings().mockMaker(maker);
  }

  private static String asked(Object mock) {
    return ", asked " + mockingDetails(mock).getInvocations().size() + " time";
  }

  private static void expectFailure(Runnable sale) {
    try {
      sale.run();
    } catch (IllegalStateException expected) {
      if (expected.getMessage().equals("recalled")) {
        return;
      }
      throw expected;
    }
    throw new AssertionError("the sale went through");
  }
}
