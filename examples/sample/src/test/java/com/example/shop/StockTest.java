package com.example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.tacit.stm.Stm;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class StockTest {
  private final Stock stock = new Stock();

  @BeforeAll
  static void requireAgent() {
    Stm.requireAgent();
  }

  @Test
  void failedOrderTakesNothing() {
    stock.deliver("tea", 1);

    assertThrows(IllegalStateException.class, () -> stock.take(List.of("tea", "cake")));

    assertEquals(1, stock.count("tea"));
    assertEquals(0, stock.count("cake"));
  }

  @Test
  void parallelDeliveriesAllCount() {
    IntStream.range(0, 10_000).parallel().forEach(i -> stock.deliver("tea", 1));

    assertEquals(10_000, stock.count("tea"));
  }
}
