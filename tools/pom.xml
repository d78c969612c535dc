<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.platter</groupId>
    <artifactId>platter</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>platter-tools</artifactId>
  <description>The command line, workloads and reports</description>

  <dependencies>
    <dependency><groupId>dev.platter</groupId><artifactId>platter-controller</artifactId></dependency>
    <dependency><groupId>info.picocli</groupId><artifactId>picocli</artifactId></dependency>
    <dependency><groupId>me.tongfei</groupId><artifactId>progressbar</artifactId></dependency>
    <dependency><groupId>org.webjars.npm</groupId><artifactId>uplot</artifactId><scope>runtime</scope></dependency>
    <dependency><groupId>org.hdrhistogram</groupId><artifactId>HdrHistogram</artifactId></dependency>
    <dependency><groupId>com.tngtech.archunit</groupId><artifactId>archunit</artifactId><scope>test</scope></dependency>
    <dependency><groupId>org.slf4j</groupId><artifactId>slf4j-simple</artifactId><scope>runtime</scope></dependency>
    <dependency><groupId>dev.platter</groupId><artifactId>platter-devices</artifactId><version>${project.version}</version><type>test-jar</type><scope>test</scope></dependency>
    <!-- Test scope keeps strategies off the class path: they are copied to the plugin folder instead. -->
    <dependency><groupId>dev.platter.strategies</groupId><artifactId>platter-random-placement</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>dev.platter.strategies</groupId><artifactId>platter-production</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>dev.platter.strategies</groupId><artifactId>platter-striping</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>dev.platter.strategies</groupId><artifactId>platter-block-based</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>dev.platter.strategies</groupId><artifactId>platter-time-based</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>dev.platter.strategies</groupId><artifactId>platter-exact</artifactId><version>${project.version}</version><scope>test</scope></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <outputDirectory>${project.build.directory}/app/lib</outputDirectory>
          <archive><manifest><addDefaultImplementationEntries>true</addDefaultImplementationEntries></manifest></archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>libraries</id>
            <phase>process-classes</phase>
            <goals><goal>copy-dependencies</goal></goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <silent>true</silent>
              <overWriteReleases>true</overWriteReleases>
              <outputDirectory>${project.build.directory}/app/lib</outputDirectory>
            </configuration>
          </execution>
          <execution>
            <id>plugins</id>
            <phase>process-classes</phase>
            <goals><goal>copy-dependencies</goal></goals>
            <configuration>
              <includeGroupIds>dev.platter.strategies</includeGroupIds>
              <silent>true</silent>
              <overWriteReleases>true</overWriteReleases>
              <stripVersion>true</stripVersion>
              <outputDirectory>${project.build.directory}/app/plugins</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <platter.home>${project.build.directory}/app</platter.home>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
