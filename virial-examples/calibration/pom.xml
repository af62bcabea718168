<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.virial</groupId>
    <artifactId>virial-examples</artifactId>
    <version>0.4.0</version>
  </parent>

  <artifactId>virial-calibration</artifactId>
  <name>Virial calibration</name>
  <description>A collapse simulation, and the tests of the method on it.</description>

  <dependencies>
    <dependency>
      <groupId>org.virial</groupId>
      <artifactId>virial-report</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
