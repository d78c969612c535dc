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

  <profiles>
    <profile>
      <id>compatibility</id>
      <activation>
        <property><name>!unchecked</name></property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>com.github.siom79.japicmp</groupId>
            <artifactId>japicmp-maven-plugin</artifactId>
            <version>0.27.0</version>
            <configuration>
              <oldVersion><file><path>${project.basedir}/released.jar</path></file></oldVersion>
              <newVersion><file><path>${project.build.directory}/${project.build.finalName}.jar</path></file></newVersion>
              <parameter>
                <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
                <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
                <onlyModified>true</onlyModified>
              </parameter>
            </configuration>
            <executions>
              <execution><phase>verify</phase><goals><goal>cmp</goal></goals></execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
