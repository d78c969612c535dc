<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.platter</groupId>
    <artifactId>platter</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>platter-frontends</artifactId>
  <description>HTTP, the dashboard, and the store that talks to a daemon</description>

  <dependencies>
    <dependency><groupId>dev.platter</groupId><artifactId>platter-controller</artifactId></dependency>
    <dependency><groupId>org.eclipse.jetty</groupId><artifactId>jetty-server</artifactId></dependency>
    <dependency><groupId>io.prometheus</groupId><artifactId>prometheus-metrics-core</artifactId></dependency>
    <dependency><groupId>io.prometheus</groupId><artifactId>prometheus-metrics-exposition-textformats</artifactId></dependency>
    <dependency><groupId>org.webjars.npm</groupId><artifactId>uplot</artifactId><scope>runtime</scope></dependency>
  </dependencies>
</project>
