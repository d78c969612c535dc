Platter is under the Apache License 2.0. It comes with these libraries, unchanged, each under its own licence.
Their JARs in lib/ carry whatever notices their authors put there.

<#list dependencyMap as entry>
<#assign library = entry.getKey()/>
${library.name} ${library.version} (${library.groupId}:${library.artifactId})
  ${entry.getValue()?join(", ")}
</#list>
ojAlgo (org.ojalgo:ojalgo), inside plugins/platter-exact.jar
  MIT License
