<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.bpftwin</groupId>
    <artifactId>bpftwin-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>bpftwin-bridge-java</artifactId>
  <description>The bpf() system call, on this machine or through the remote stub</description>

  <properties>
    <module.name>dev.bpftwin.bridge</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.bpftwin</groupId>
      <artifactId>bpftwin-core</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <profiles>
    <!-- The library is for Java 17. Its one class for Java 22 is loaded by name, and only there. -->
    <profile>
      <id>ffm</id>
      <activation>
        <jdk>[22,)</jdk>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <executions>
              <execution>
                <id>ffm</id>
                <goals>
                  <goal>compile</goal>
                </goals>
                <configuration>
                  <release>22</release>
                  <compileSourceRoots>
                    <root>${project.basedir}/src/main/java22</root>
                  </compileSourceRoots>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
