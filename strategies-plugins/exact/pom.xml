<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.platter</groupId>
    <artifactId>platter-strategies-plugins</artifactId>
    <version>0.1.0</version>
  </parent>

  <groupId>dev.platter.strategies</groupId>
  <artifactId>platter-exact</artifactId>
  <description>Optimal retrieval for small batches</description>

  <dependencies>
    <dependency><groupId>dev.platter</groupId><artifactId>platter-api</artifactId><scope>provided</scope></dependency>
    <dependency><groupId>dev.platter</groupId><artifactId>platter-testkit</artifactId><scope>test</scope></dependency>
    <!-- Optional, because it is bundled: a plugin sees only the JDK and the API. -->
    <dependency><groupId>org.ojalgo</groupId><artifactId>ojalgo</artifactId><optional>true</optional></dependency>
    <dependency><groupId>dev.platter.strategies</groupId><artifactId>platter-time-based</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>dev.platter.strategies</groupId><artifactId>platter-block-based</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>dev.platter.strategies</groupId><artifactId>platter-production</artifactId><version>${project.version}</version><scope>test</scope></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <!-- Otherwise a second build would bundle ojAlgo into the JAR that already holds it. -->
        <configuration><forceCreation>true</forceCreation></configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <goals><goal>shade</goal></goals>
            <configuration>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <filters>
                <filter>
                  <artifact>org.ojalgo:ojalgo</artifact>
                  <excludes><exclude>META-INF/MANIFEST.MF</exclude><exclude>module-info.class</exclude></excludes>
                </filter>
              </filters>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
