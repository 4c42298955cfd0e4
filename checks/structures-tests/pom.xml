<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.tacit</groupId>
    <artifactId>tacit</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>structures-tests</artifactId>
  <description>The structures' tests. They need the packaged agent, which is built after the structures.</description>

  <properties>
    <module.name>dev.tacit.structures.tests</module.name>
    <!-- No call may go irrevocable, and no solo turn may abort a transaction that has no conflict.
         Guava passes replaceAll a function that keeps notes in an AtomicReference. -->
    <!-- With many orecs, two words seldom share one and so pass for a conflict. -->
    <agent.options>irrevocable=refuse,adaptive=false,orecs=4194304,nontransactional=java.util.concurrent.atomic.AtomicReference</agent.options>
    <agent.jar>${project.basedir}/../../agent/target/tacit-agent.jar</agent.jar>
    <jvm.flags>${short.jvm}</jvm.flags>
    <agent.flags>${jvm.flags} "-javaagent:${agent.jar}=${agent.options}"</agent.flags>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.tacit</groupId>
      <artifactId>agent</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.tacit</groupId>
      <artifactId>structures</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava-testlib</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <properties>
            <configurationParameters>junit.jupiter.execution.timeout.default = 2m</configurationParameters>
          </properties>
        </configuration>
        <executions>
          <execution>
            <id>wstm</id>
            <goals>
              <goal>integration-test</goal>
            </goals>
            <configuration>
              <argLine>${agent.flags} -Dtacit.engine=wstm</argLine>
              <reportNameSuffix>wstm</reportNameSuffix>
            </configuration>
          </execution>
          <execution>
            <!-- Waiting, with the turns that users get. -->
            <id>turns</id>
            <goals>
              <goal>integration-test</goal>
            </goals>
            <configuration>
              <argLine>${jvm.flags} "-javaagent:${agent.jar}=irrevocable=refuse"</argLine>
              <test>BehindIrrevocableIT,QueueLineIT</test>
              <reportNameSuffix>turns</reportNameSuffix>
            </configuration>
          </execution>
          <execution>
            <id>dstm</id>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
            <configuration>
              <argLine>${agent.flags} -Dtacit.engine=dstm</argLine>
              <reportNameSuffix>dstm</reportNameSuffix>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
