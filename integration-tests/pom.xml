<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.undercount</groupId>
    <artifactId>undercount-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>undercount-integration-tests</artifactId>
  <description>The packaged product against real brokers, registries, clients and data.</description>

  <dependencies>
    <dependency>
      <groupId>io.undercount</groupId>
      <artifactId>undercount-streams-app</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <version>4.3.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.testcontainers</groupId>
      <artifactId>testcontainers-kafka</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <undercount.root>${maven.multiModuleProjectDirectory}</undercount.root>
            <undercount.version>${project.version}</undercount.version>
            <undercount.data>${undercount.data}</undercount.data>
            <undercount.tools>${undercount.tools}</undercount.tools>
            <undercount.no-skips>${undercount.no-skips}</undercount.no-skips>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
