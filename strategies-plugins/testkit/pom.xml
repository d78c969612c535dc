<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.platter</groupId>
    <artifactId>platter-strategies-plugins</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>platter-testkit</artifactId>
  <description>The contract tests that any strategy inherits</description>

  <dependencies>
    <dependency><groupId>dev.platter</groupId><artifactId>platter-api</artifactId></dependency>
    <dependency><groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter</artifactId><scope>compile</scope></dependency>
    <dependency><groupId>org.assertj</groupId><artifactId>assertj-core</artifactId><scope>compile</scope></dependency>
  </dependencies>
</project>
