package dev.tacit.tickets;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.tacit.stm.Stm;
import org.slf4j.MDC;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;

/** The service's HTTP face. */
@RestController
class Desk {
  private final BoxOffice office;

  Desk(BoxOffice office) {
    this.office = office;
  }

  @PostMapping("/bookings")
  BoxOffice.Receipt book(
      @RequestHeader(name = "Request-Id", defaultValue = "none") String id,
      @RequestBody BoxOffice.Order order)
      throws JsonProcessingException {
    MDC.put("request", id);
    try {
      return office.book(order);
    } finally {
      MDC.remove("request");
    }
  }

  @GetMapping("/books")
  BoxOffice.Books books() {
    return office.books();
  }

  @GetMapping("/irrevocables")
  long irrevocables() {
    return Stm.stats().irrevocables();
  }
}
