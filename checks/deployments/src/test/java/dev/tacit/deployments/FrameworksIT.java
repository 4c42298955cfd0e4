package dev.tacit.deployments;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.deployments.frameworks.Json;
import dev.tacit.deployments.frameworks.Languages;
import dev.tacit.deployments.frameworks.Proxied;
import dev.tacit.deployments.frameworks.Scripted;
import groovy.lang.GroovyClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import net.bytebuddy.ByteBuddy;
import org.apache.commons.logging.Log;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.cglib.proxy.Enhancer;

/** Proxies, Jackson and other languages commit and roll back, with no transaction irrevocable. */
class FrameworksIT {
  @OnEachSetup
  void proxiesForwardIntoTheTransaction(Setup setup) throws Exception {
    assertThat(
            run(
                setup,
                Proxied.class,
                ProxyFactory.class,
                BeanFactory.class,
                Enhancer.class,
                Log.class,
                ByteBuddy.class))
        .hasSize(6)
        .contains("Spring by class", "Byte Buddy by interface");
  }

  @OnEachSetup
  void jacksonReadsAndUpdatesObjects(Setup setup) throws Exception {
    assertThat(
            run(
                setup,
                Json.class,
                com.fasterxml.jackson.annotation.JsonProperty.class,
                com.fasterxml.jackson.core.JsonFactory.class,
                com.fasterxml.jackson.databind.ObjectMapper.class,
                tools.jackson.core.JsonParser.class,
                tools.jackson.databind.ObjectMapper.class))
        .hasSize(12)
        .contains("2 updates", "3 updates");
  }

  @OnEachSetup
  void scalasAndKotlinsCollectionsRollBack(Setup setup) throws Exception {
    assertThat(run(setup, Languages.class, scala.Option.class, kotlin.Lazy.class))
        .hasSize(7)
        .contains("List", "ArrayDeque");
  }

  @OnEachSetup
  void staticGroovyRollsBackAndDynamicIsRefused(Setup setup) throws Exception {
    assertThat(run(setup, Scripted.class, GroovyClassLoader.class))
        .satisfiesExactly(
            line -> assertThat(line).isEqualTo("5 [tea]: The till is full"),
            line -> assertThat(line).startsWith("0 []: Dynamic Groovy").contains("@CompileStatic"));
  }

  private static List<String> run(Setup setup, Class<?> program, Class<?>... libraries)
      throws Exception {
    return setup
        .withAgent("irrevocable=refuse")
        .flags(Launch.THRIFTY)
        .classPath(Stream.of(libraries).map(Jars::of).toArray(Path[]::new))
        .run(program)
        .lines();
  }
}
