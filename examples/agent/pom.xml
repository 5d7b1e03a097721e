<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.bpftwin</groupId>
    <artifactId>bpftwin-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>bpftwin-example-agent</artifactId>
  <description>A Java agent that prints the files that its JVM opens</description>

  <properties>
    <module.name>example.agent</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.bpftwin</groupId>
      <artifactId>bpftwin-host</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.bpftwin</groupId>
      <artifactId>bpftwin-verifier</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>${project.basedir}</directory>
        <targetPath>example/agent</targetPath>
        <includes>
          <include>file_opens.o</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <!-- An agent shares its class path with the application, so it carries the library under a name of its own. -->
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <outputFile>${project.build.directory}/file-opens-agent.jar</outputFile>
              <relocations>
                <relocation>
                  <pattern>dev.bpftwin</pattern>
                  <shadedPattern>example.agent.shaded</shadedPattern>
                </relocation>
              </relocations>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>META-INF/**</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <manifestEntries>
                    <Premain-Class>example.agent.FileOpensAgent</Premain-Class>
                    <Agent-Class>example.agent.FileOpensAgent</Agent-Class>
                    <Main-Class>example.agent.Attach</Main-Class>
                  </manifestEntries>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
