Platter is under the Apache License 2.0. It comes with these libraries, unchanged, each under its own licence.
Their JARs in lib/ carry whatever notices their authors put there; the other licence texts are at the addresses below.

<#list dependencyMap as entry>
<#assign library = entry.getKey()/>
${library.name} ${library.version} (${library.groupId}:${library.artifactId})
  ${entry.getValue()?join(", ")}
<#list library.licenses as licence><#if licence.url??>
  ${licence.url}
</#if></#list>
<#if library.url??>
  ${library.url}
</#if>
</#list>
ojAlgo (org.ojalgo:ojalgo), inside plugins/platter-exact.jar
  MIT License
  https://github.com/optimatika/ojAlgo
