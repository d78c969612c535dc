<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.platter</groupId>
    <artifactId>platter</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>platter-strategies-plugins</artifactId>
  <description>The strategy API, its test kit, and one JAR for each family of strategies</description>
  <packaging>pom</packaging>

  <modules>
    <module>api</module>
    <module>testkit</module>
    <module>random-placement</module>
    <module>production</module>
    <module>striping</module>
    <module>block-based</module>
    <module>time-based</module>
    <module>exact</module>
    <module>news-on-demand</module>
    <module>video-on-demand</module>
  </modules>

  <dependencyManagement>
    <dependencies>
      <!-- 57.1.0 calls about 2% of small integer programs optimal that are not; ExactTest shows it. -->
      <dependency><groupId>org.ojalgo</groupId><artifactId>ojalgo</artifactId><version>56.2.1</version></dependency>
    </dependencies>
  </dependencyManagement>
</project>
