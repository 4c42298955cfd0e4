package dev.tacit.tickets;

import dev.tacit.stm.Stm;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Starts the service. */
@SpringBootApplication
public class TicketService {
  public static void main(String[] arguments) {
    Stm.requireAgent();
    SpringApplication.run(TicketService.class, arguments);
  }
}
