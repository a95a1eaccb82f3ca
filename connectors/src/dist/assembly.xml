<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>plugin</id>
  <baseDirectory>undercount</baseDirectory>
  <formats>
    <format>dir</format>
    <format>zip</format>
  </formats>
  <dependencySets>
    <dependencySet>
      <scope>runtime</scope>
      <!-- The worker has its own. -->
      <excludes>
        <exclude>org.apache.kafka:*</exclude>
        <exclude>org.slf4j:*</exclude>
        <exclude>*:lz4-java</exclude>
        <exclude>*:snappy-java</exclude>
      </excludes>
    </dependencySet>
  </dependencySets>
</assembly>
