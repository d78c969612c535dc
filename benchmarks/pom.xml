<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.platter</groupId>
    <artifactId>platter</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>platter-benchmarks</artifactId>
  <description>The measurements behind the figures in the docs</description>

  <dependencies>
    <dependency><groupId>dev.platter</groupId><artifactId>platter-tools</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>dev.platter</groupId><artifactId>platter-testkit</artifactId></dependency>
    <dependency>
      <groupId>com.google.ortools</groupId><artifactId>ortools-java</artifactId><version>9.15.6755</version>
      <exclusions>
        <exclusion><groupId>com.google.ortools</groupId><artifactId>ortools-darwin-aarch64</artifactId></exclusion>
        <exclusion><groupId>com.google.ortools</groupId><artifactId>ortools-darwin-x86-64</artifactId></exclusion>
        <exclusion><groupId>com.google.ortools</groupId><artifactId>ortools-win32-x86-64</artifactId></exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>class-path</id>
            <phase>package</phase>
            <goals><goal>build-classpath</goal></goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputFile>${project.build.directory}/class-path</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- These tests only compute, so they are quicker with the optimising compiler. -->
          <argLine>--enable-native-access=ALL-UNNAMED</argLine>
          <systemPropertyVariables>
            <platter.home>${project.basedir}/../tools/${build.folder}/app</platter.home>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
