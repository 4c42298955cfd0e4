package dev.tacit.tickets;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tacit.stm.Atomic;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;

/**
 * Sells seats. A booking takes its seats, charges for them and is recorded, or does none of that.
 */
@Service
class BoxOffice {
  private static final Logger log = LoggerFactory.getLogger(BoxOffice.class);
  private static final int SEATS = 500;

  record Order(String customer, String show, int seats) {}

  record Receipt(Order order, long price) {}

  record Books(int bookings, int seats, long owed) {}

  private final Map<String, Integer> sold = new HashMap<>();
  private final List<String> journal = new ArrayList<>();
  private final Ledger ledger;
  private final Prices prices;
  private final ObjectMapper json;
  private final Counter orders;

  BoxOffice(Ledger ledger, Prices prices, ObjectMapper json, MeterRegistry meters) {
    this.ledger = ledger;
    this.prices = prices;
    this.json = json;
    this.orders = meters.counter("orders");
  }

  @Atomic
  Receipt book(Order order) throws JsonProcessingException {
    orders.increment();
    log.info("booking {}", order);
    if (order.seats() < 1 || order.seats() > SEATS) {
      throw new Refusal("an order is for 1 to " + SEATS + " seats");
    }
    Receipt receipt = new Receipt(order, order.seats() * prices.of(order.show()));
    journal.add(json.writeValueAsString(receipt));
    ledger.charge(order.customer(), receipt.price());
    if (sold.merge(order.show(), order.seats(), Integer::sum) > SEATS) {
      throw new Refusal(order.show() + " has too few seats left");
    }
    log.debug("sold so far: {}", sold);
    return receipt;
  }

  @Atomic
  Books books() {
    int seats = sold.values().stream().mapToInt(Integer::intValue).sum();
    return new Books(journal.size(), seats, ledger.total());
  }
}
