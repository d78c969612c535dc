<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.platter</groupId>
    <artifactId>platter-strategies-plugins</artifactId>
    <version>0.1.0</version>
  </parent>

  <groupId>dev.platter.strategies</groupId>
  <artifactId>platter-video-on-demand</artifactId>
  <description>Copies by demand, their assignment to striping groups, and dancing</description>

  <dependencies>
    <dependency><groupId>dev.platter</groupId><artifactId>platter-api</artifactId><scope>provided</scope></dependency>
    <dependency><groupId>dev.platter</groupId><artifactId>platter-testkit</artifactId><scope>test</scope></dependency>
  </dependencies>
</project>
