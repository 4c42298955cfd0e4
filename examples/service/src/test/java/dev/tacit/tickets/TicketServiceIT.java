package dev.tacit.tickets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Starts the packaged service on loopback, and sends it concurrent orders of which many fail. */
class TicketServiceIT {
  private static final int WARM_UP = 40;
  private static final int ORDERS = 400;
  private static final List<String> SHOWS = List.of("Aida", "Carmen");
  private static final Pattern STARTED = Pattern.compile("Tomcat started on port (\\d+)");
  private static final Pattern BOOKING = Pattern.compile("INFO \\[(\\d+)] BoxOffice: booking .*");

  private final ObjectMapper json = new ObjectMapper();
  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();
  private final ExecutorService threads = Executors.newFixedThreadPool(9);
  private final CompletableFuture<Integer> port = new CompletableFuture<>();
  private Process service;

  @AfterEach
  void stop() {
    threads.shutdownNow();
    if (service != null) {
      service.destroyForcibly();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"engine=wstm", "engine=dstm,adaptive=false"})
  void theBooksBalanceAndWarmRequestsStayRevocable(String options) throws Exception {
    Future<List<String>> output = start(options);
    List<HttpResponse<String>> answers = new ArrayList<>(send(0, WARM_UP));
    get("/books");
    long cold = get("/irrevocables").asLong();

    answers.addAll(send(WARM_UP, ORDERS));
    long warm = get("/irrevocables").asLong();
    answers.add(order(ORDERS, "newcomer", "Tosca", 1));
    long filled = get("/irrevocables").asLong();

    List<JsonNode> receipts = new ArrayList<>();
    for (HttpResponse<String> answer : answers) {
      assertThat(answer.statusCode()).as(answer.body()).isIn(200, 409);
      if (answer.statusCode() == 200) {
        receipts.add(json.readTree(answer.body()));
      }
    }
    JsonNode books = get("/books");
    assertThat(receipts).hasSizeBetween(2 * WARM_UP, ORDERS - 2 * WARM_UP);
    assertThat(books.get("bookings").asInt()).isEqualTo(receipts.size());
    assertThat(books.get("seats").asLong()).isEqualTo(sum(receipts, "/order/seats"));
    assertThat(books.get("owed").asLong()).isEqualTo(sum(receipts, "/price"));
    assertThat(count("orders")).isEqualTo(answers.size());
    assertThat(count("calls?tag=method:charge")).isEqualTo(answers.size());

    service.toHandle().destroy();
    List<String> lines = output.get(60, SECONDS);
    assertThat(warm - cold).as("irrevocable when warm, after%n%s", warningsIn(lines)).isZero();
    assertThat(filled - warm).as("irrevocable to fill the cache").isOne();
    assertThat(
            lines.stream()
                .map(BOOKING::matcher)
                .filter(Matcher::matches)
                .map(line -> Integer.valueOf(line.group(1))))
        .containsExactlyInAnyOrderElementsOf(IntStream.rangeClosed(0, ORDERS).boxed().toList());
  }

  private Future<List<String>> start(String options) throws IOException {
    service =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-javaagent:../../agent/target/tacit-agent.jar=" + options,
                "-jar",
                "target/tickets-app.jar",
                "--server.port=0")
            .redirectErrorStream(true)
            .start();
    return threads.submit(this::readOutput);
  }

  private List<String> readOutput() throws IOException {
    List<String> lines = new ArrayList<>();
    try (BufferedReader out = service.inputReader(UTF_8)) {
      for (String line = out.readLine(); line != null; line = out.readLine()) {
        lines.add(line);
        Matcher started = STARTED.matcher(line);
        if (started.find()) {
          port.complete(Integer.valueOf(started.group(1)));
        }
      }
    } finally {
      port.completeExceptionally(
          new AssertionError("the service ended:\n" + String.join("\n", lines)));
    }
    return lines;
  }

  /** One order in five is beyond any credit, and the shows sell out before the end. */
  private List<HttpResponse<String>> send(int first, int end) throws Exception {
    List<Callable<HttpResponse<String>>> orders = new ArrayList<>();
    for (int next = first; next < end; next++) {
      int id = next;
      orders.add(() -> order(id, "c" + id % 23, SHOWS.get(id % 2), id % 5 == 0 ? 200 : 4));
    }
    List<HttpResponse<String>> answers = new ArrayList<>();
    for (Future<HttpResponse<String>> answer : threads.invokeAll(orders)) {
      answers.add(answer.get());
    }
    return answers;
  }

  private HttpResponse<String> order(int id, String customer, String show, int seats)
      throws Exception {
    String body = json.writeValueAsString(new BoxOffice.Order(customer, show, seats));
    return http.send(
        request("/bookings")
            .header("Content-Type", "application/json")
            .header("Request-Id", String.valueOf(id))
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }

  private JsonNode get(String path) throws Exception {
    return json.readTree(
        http.send(request(path).build(), HttpResponse.BodyHandlers.ofString()).body());
  }

  private HttpRequest.Builder request(String path) throws Exception {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port.get(180, SECONDS) + path))
        .timeout(Duration.ofMinutes(2));
  }

  private int count(String meter) throws Exception {
    return get("/actuator/metrics/" + meter).at("/measurements/0/value").asInt();
  }

  private static long sum(List<JsonNode> receipts, String pointer) {
    return receipts.stream().mapToLong(receipt -> receipt.at(pointer).asLong()).sum();
  }

  private static String warningsIn(List<String> lines) {
    return String.join(
        "\n", lines.stream().filter(line -> !BOOKING.matcher(line).matches()).toList());
  }
}
