<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.tacit</groupId>
    <artifactId>tacit</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>stm-api</artifactId>
  <description>The annotations, the explicit API, the engine interface and the runtime that engines share.</description>

  <properties>
    <module.name>dev.tacit.stm</module.name>
    <unpublished>false</unpublished>
    <maven.javadoc.skip>false</maven.javadoc.skip>
    <string.concat>inline</string.concat>
  </properties>

  <dependencies>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
