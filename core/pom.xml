<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.bpftwin</groupId>
    <artifactId>bpftwin-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>bpftwin-core</artifactId>
  <description>Instructions, BTF, the Kernel interface, outcomes and the log parser</description>

  <properties>
    <module.name>dev.bpftwin.core</module.name>
  </properties>
</project>
