package dev.tacit.stm.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionsTest {
  private final Properties properties = new Properties();

  @Test
  void defaultsAreSafe() {
    Options options = Options.parse("", properties);
    assertThat(options.engine()).isEqualTo("wstm");
    assertThat(options.manager()).isEmpty();
    assertThat(options.nonblocking()).isFalse();
    assertThat(options.irrevocable()).isEqualTo(Options.Irrevocable.WARN);
  }

  @Test
  void caseAndSpacesDoNotMatter() {
    properties.setProperty("Tacit.Orecs", " 4 ");
    Options options =
        Options.parse(" Engine = DSTM , MANAGER=Karma-AG,nonblocking= True,", properties);
    assertThat(options.engine()).isEqualTo("dstm");
    assertThat(options.manager()).contains("karma-ag");
    assertThat(options.nonblocking()).isTrue();
    assertThat(options.orecs()).isEqualTo(4);
  }

  @Test
  void namesOfClassesAndFilesKeepTheirCase() {
    Options options = Options.parse("nontransactional=a.B; c.* :d.E#f,dump=Twins", properties);
    assertThat(options.nonTransactional()).containsExactly("a.B", "c.*", "d.E#f");
    assertThat(options.dump()).contains(Path.of("Twins"));
  }

  @Test
  void argumentsWinOverProperties() {
    properties.setProperty("tacit.engine", "dstm");
    properties.setProperty("tacit.irrevocable", "refuse");
    Options options = Options.parse("engine=wstm", properties);
    assertThat(options.engine()).isEqualTo("wstm");
    assertThat(options.irrevocable()).isEqualTo(Options.Irrevocable.REFUSE);
  }

  @Test
  void anUnknownPropertyIsAnError() {
    properties.setProperty("tacit.engin", "dstm");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Options.parse("", properties))
        .withMessageStartingWith("unknown option 'engin'; valid options: engine, manager, orecs");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "colour=red         | valid options: engine, manager",
        "dstm               | unknown option 'dstm'",
        "orecs=3            | a power of two from 1",
        "orecs=0            | a power of two from 1",
        "orecs=4294967296   | a power of two from 1",
        "orecs=many         | bad value 'many' for option orecs",
        "nonblocking        | valid values: false, true",
        "nonblocking=yes    | valid values: false, true",
        "irrevocable=never  | valid values: warn, allow, refuse",
        "maxattempts=0      | a whole number from 1",
        "seed=1.5           | a whole number",
        "dump=              | the path of a directory"
      })
  void aBadOptionListsTheValidOnes(String arguments, String expected) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Options.parse(arguments, properties))
        .withMessageContaining(expected);
  }

  @Test
  void theErrorStaysOnOneLine() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Options.parse("orecs=1\n2", properties))
        .withMessageNotContaining("\n");
  }
}
