package dev.tacit.maven;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import org.junit.jupiter.api.Test;

class ArgLineTest {
  private static final File AGENT = new File("/my repo/agent.jar");

  @Test
  void keepsWhatWasThere() throws Exception {
    assertThat(ArgLine.withAgent("-Xmx1g \"-Da=b c\"", AGENT, ""))
        .isEqualTo("\"-javaagent:/my repo/agent.jar\" -Xmx1g \"-Da=b c\"");
  }

  @Test
  void optionsMayBeWrittenOverSeveralLines() throws Exception {
    assertThat(ArgLine.withAgent("", AGENT, "engine=dstm,\n  dump=my twins"))
        .isEqualTo("\"-javaagent:/my repo/agent.jar=engine=dstm,dump=my twins\"");
  }

  @Test
  void secondExecutionReplacesTheFirst() throws Exception {
    String first = ArgLine.withAgent("-ea", AGENT, "dump=my twins");

    assertThat(ArgLine.withAgent(first, AGENT, "engine=dstm"))
        .isEqualTo(ArgLine.withAgent("-ea", AGENT, "engine=dstm"));
  }

  @Test
  void flagIsReplacedAfterJacocoHasDroppedItsQuotes() throws Exception {
    String line = "-javaagent:/r/agent.jar2 -javaagent:/r/agent.jar=engine=dstm";

    assertThat(ArgLine.withAgent(line, new File("/r/agent.jar"), ""))
        .isEqualTo("\"-javaagent:/r/agent.jar\" -javaagent:/r/agent.jar2");
  }

  @Test
  void refusesWhatWouldNotStayOneArgument() {
    assertThatThrownBy(() -> ArgLine.withAgent("", AGENT, "dump=\"a b\""))
        .hasMessageContaining("Remove the quotes");
    assertThatThrownBy(() -> ArgLine.withAgent("", new File("/a=b/agent.jar"), ""))
        .hasMessageContaining("move the local repository");
  }
}
