<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.tacit</groupId>
    <artifactId>tacit</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>agent</artifactId>
  <description>The Java agent, with the API, the engines, the managers and the structures in one jar.</description>

  <properties>
    <module.name>dev.tacit.agent</module.name>
    <unpublished>false</unpublished>
    <maven.javadoc.skip>false</maven.javadoc.skip>
    <string.concat>inline</string.concat>
    <!-- What is public in this jar is the API and the structures. -->
    <javadoc.sources>${project.basedir}/../stm-api/src/main/java${path.separator}${project.basedir}/../structures/src/main/java</javadoc.sources>
  </properties>

  <!-- All are inside the jar, so they are optional: who depends on it needs nothing else. -->
  <dependencies>
    <dependency>
      <groupId>dev.tacit</groupId>
      <artifactId>stm-api</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.tacit</groupId>
      <artifactId>contention</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.tacit</groupId>
      <artifactId>stm-wstm</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.tacit</groupId>
      <artifactId>stm-dstm</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.tacit</groupId>
      <artifactId>structures</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm-analysis</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm-commons</artifactId>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <build>
    <finalName>tacit-agent</finalName>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.5.1</version>
        <executions>
          <execution>
            <id>copy-templates</id>
            <phase>process-classes</phase>
            <goals>
              <goal>java</goal>
            </goals>
            <configuration>
              <mainClass>dev.tacit.agent.boot.Copier</mainClass>
              <arguments>
                <argument>${project.build.outputDirectory}</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <!-- Or a second build would shade the shaded jar, and keep its stale classes. -->
          <forceCreation>true</forceCreation>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <relocations>
                <relocation>
                  <pattern>org.objectweb.asm</pattern>
                  <shadedPattern>dev.tacit.agent.asm</shadedPattern>
                </relocation>
              </relocations>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>module-info.class</exclude>
                    <exclude>META-INF/LICENSE</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/maven/**</exclude>
                    <!-- Only the copies of templates are used. -->
                    <exclude>dev/tacit/agent/boot/Bridge.class</exclude>
                    <exclude>dev/tacit/agent/boot/Copier*.class</exclude>
                    <exclude>dev/tacit/agent/boot/FrameSlots.class</exclude>
                    <exclude>dev/tacit/agent/boot/InlineIfHot.class</exclude>
                    <exclude>dev/tacit/agent/boot/Unsafe*.class</exclude>
                    <exclude>dev/tacit/agent/boot/Upcalls.class</exclude>
                    <exclude>dev/tacit/agent/TxnUpcalls.class</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
                  <resource>META-INF/LICENSE</resource>
                  <file>${project.basedir}/../LICENSE</file>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <manifestEntries>
                    <Main-Class>dev.tacit.agent.guard.Command</Main-Class>
                    <Premain-Class>dev.tacit.agent.Agent</Premain-Class>
                    <Launcher-Agent-Class>dev.tacit.agent.Agent</Launcher-Agent-Class>
                    <Can-Retransform-Classes>true</Can-Retransform-Classes>
                    <Automatic-Module-Name>${module.name}</Automatic-Module-Name>
                  </manifestEntries>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
        <configuration>
          <argLine>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC</argLine>
          <classesDirectory>${project.build.outputDirectory}</classesDirectory>
          <systemPropertyVariables>
            <agent.jar>${project.build.directory}/tacit-agent.jar</agent.jar>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
