<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.tacit</groupId>
    <artifactId>tacit</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>structures</artifactId>
  <description>A map, set, queue, counter and phaser that keep transactions apart.</description>

  <properties>
    <module.name>dev.tacit.structures</module.name>
    <unpublished>false</unpublished>
    <maven.javadoc.skip>false</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.tacit</groupId>
      <artifactId>stm-api</artifactId>
    </dependency>
  </dependencies>
</project>
