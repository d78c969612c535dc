<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.platter</groupId>
    <artifactId>platter-strategies-plugins</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>platter-api</artifactId>
  <description>What a strategy sees and returns</description>

  <dependencies>
    <dependency><groupId>org.ojalgo</groupId><artifactId>ojalgo</artifactId><scope>test</scope></dependency>
  </dependencies>
</project>
