package dev.tacit.agent;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jdi.AbsentInformationException;
import com.sun.jdi.Bootstrap;
import com.sun.jdi.Location;
import com.sun.jdi.LongValue;
import com.sun.jdi.ObjectReference;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.StackFrame;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.Value;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.Connector;
import com.sun.jdi.connect.LaunchingConnector;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.event.LocatableEvent;
import com.sun.jdi.event.VMDisconnectEvent;
import com.sun.jdi.request.ClassPrepareRequest;
import com.sun.jdi.request.StepRequest;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs one program under JDI. It sets breakpoints and steps as jdb does, by the names of lines. */
final class Debugger implements AutoCloseable {
  private static final long PATIENCE_MILLIS = 120_000;

  private final VirtualMachine vm;
  private final List<String> source;
  private final List<Integer> breakpoints = new ArrayList<>();
  private final List<Location> places = new ArrayList<>();
  private EventSet stop;
  private ThreadReference thread;

  Debugger(Jdk jdk, String options, Path classes, Path sourceFile, String main) throws Exception {
    source = Files.readAllLines(sourceFile);
    LaunchingConnector connector = Bootstrap.virtualMachineManager().defaultConnector();
    Map<String, Connector.Argument> arguments = connector.defaultArguments();
    arguments.get("home").setValue(jdk.home().toString());
    arguments.get("main").setValue(main);
    arguments
        .get("options")
        .setValue(
            "-XX:TieredStopAtLevel=1 \"-javaagent:%s=%s\" -cp \"%s\""
                .formatted(Jdk.AGENT, options, classes));
    vm = connector.launch(arguments);
    ClassPrepareRequest prepared = vm.eventRequestManager().createClassPrepareRequest();
    prepared.addClassFilter(main + "*");
    prepared.enable();
  }

  void breakAt(String... lines) {
    for (String name : lines) {
      breakpoints.add(
          IntStream.range(0, source.size())
                  .filter(line -> source.get(line).endsWith("// " + name))
                  .findFirst()
                  .orElseThrow()
              + 1);
    }
  }

  /** Runs to the next stop, and returns the name of its line, or "end". */
  String resume() throws Exception {
    while (true) {
      if (stop != null) {
        stop.resume();
      }
      stop = vm.eventQueue().remove(PATIENCE_MILLIS);
      assertThat((Object) stop).as("an event").isNotNull();
      for (Event event : stop) {
        if (event instanceof ClassPrepareEvent prepared) {
          setBreakpointsIn(prepared.referenceType());
        } else if (event instanceof LocatableEvent arrived) {
          thread = arrived.thread();
          vm.eventRequestManager().deleteEventRequests(vm.eventRequestManager().stepRequests());
          return nameOf(arrived.location());
        } else if (event instanceof VMDisconnectEvent) {
          return "end";
        }
      }
    }
  }

  /** Takes a step of a depth that {@link StepRequest} names. */
  String step(int depth) throws Exception {
    StepRequest step =
        vm.eventRequestManager().createStepRequest(thread, StepRequest.STEP_LINE, depth);
    Stream.of("java.*", "javax.*", "sun.*", "com.sun.*", "jdk.*")
        .forEach(step::addClassExclusionFilter);
    step.addCountFilter(1);
    step.enable();
    return resume();
  }

  /** Returns the visible variables, and the fields of {@code this}, that are numbers. */
  Map<String, Long> numbers() throws Exception {
    StackFrame frame = thread.frame(0);
    Map<String, Value> values = new TreeMap<>();
    frame
        .getValues(frame.visibleVariables())
        .forEach((local, value) -> values.put(local.name(), value));
    ObjectReference self = frame.thisObject();
    if (self != null) {
      self.getValues(self.referenceType().fields())
          .forEach((field, value) -> values.put("this." + field.name(), value));
    }
    Map<String, Long> numbers = new TreeMap<>();
    values.forEach(
        (name, value) -> {
          if (value instanceof LongValue number) {
            numbers.put(name, number.value());
          }
        });
    return numbers;
  }

  /** Returns all the places that the lines of the breakpoints have, as an IDE would use them. */
  List<Location> places() {
    return places;
  }

  /** Returns what the program, which has ended, wrote to both of its streams. */
  String output() throws IOException {
    Process process = vm.process();
    return new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8)
        + new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
  }

  private void setBreakpointsIn(ReferenceType type) throws AbsentInformationException {
    if (type.name().contains("$$")) {
      return;
    }
    for (int line : breakpoints) {
      List<Location> found = type.locationsOfLine(line);
      places.addAll(found);
      if (!found.isEmpty()) {
        vm.eventRequestManager().createBreakpointRequest(found.get(0)).enable();
      }
    }
  }

  private String nameOf(Location place) {
    boolean isInSource =
        place.lineNumber() > 0 && place.declaringType().name().startsWith("debuggee.");
    String line = isInSource ? source.get(place.lineNumber() - 1) : "";
    return line.contains("// ") ? line.substring(line.indexOf("// ") + 3) : place.toString();
  }

  @Override
  public void close() {
    vm.process().destroyForcibly();
  }
}
