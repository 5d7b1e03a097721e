<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.bpftwin</groupId>
    <artifactId>bpftwin-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>bpftwin-layer-tests</artifactId>
  <description>Holds every module to its layer</description>

  <properties>
    <module.name>dev.bpftwin.layers</module.name>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.bpftwin</groupId>
      <artifactId>bpftwin-cli</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.bpftwin</groupId>
      <artifactId>bpftwin-host</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.bpftwin</groupId>
      <artifactId>bpftwin-kernel-tests</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
