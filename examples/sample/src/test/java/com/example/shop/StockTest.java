package com.example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StockTest {
  private final Stock stock = new Stock();

  @Test
  void orderTakesEachItem() {
    stock.deliver("tea", 3);

    stock.take(List.of("tea", "tea"));

    assertEquals(1, stock.count("tea"));
  }

  @Test
  void failedOrderTakesNothing() {
    stock.deliver("tea", 1);

    assertThrows(NoSuchElementException.class, () -> stock.take(List.of("tea", "cake")));

    assertEquals(1, stock.count("tea"));
    assertEquals(0, stock.count("cake"));
  }

  @Test
  void parallelOrdersNeverOversell() {
    stock.deliver("tea", 10_000);
    stock.deliver("cake", 6_000);

    long served = IntStream.range(0, 10_000).parallel().filter(i -> orderTeaAndCake()).count();

    assertEquals(6_000, served);
    assertEquals(4_000, stock.count("tea"));
    assertEquals(0, stock.count("cake"));
  }

  private boolean orderTeaAndCake() {
    try {
      stock.take(List.of("tea", "cake"));
      return true;
    } catch (NoSuchElementException soldOut) {
      return false;
    }
  }
}
