package dev.tacit.tickets;

import java.util.HashMap;
import java.util.Map;
import org.springframework.stereotype.Service;

/** What each customer owes. It has no annotation of Tacit's, and joins its caller's transaction. */
@Service
class Ledger {
  private static final long CREDIT = 1000;

  private final Map<String, Long> debts = new HashMap<>();

  void charge(String customer, long amount) {
    if (debts.merge(customer, amount, Long::sum) > CREDIT) {
      throw new Refusal(customer + " has too little credit");
    }
  }

  long total() {
    return debts.values().stream().mapToLong(Long::longValue).sum();
  }
}
