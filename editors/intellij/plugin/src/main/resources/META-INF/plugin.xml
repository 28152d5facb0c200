<idea-plugin>
  <id>stubcoder</id>
  <name>StubCoder</name>
  <vendor>StubCoder</vendor>
  <description>Generates and repairs Mockito stubs by running your test until it passes.</description>

  <depends>com.intellij.modules.platform</depends>
  <depends>com.intellij.modules.java</depends>
  <depends>com.redhat.devtools.lsp4ij</depends>

  <extensions defaultExtensionNs="com.redhat.devtools.lsp4ij">
    <!-- By default the server, and with it the warm JVMs, would stop 5 s after the last Java file closes. -->
    <server id="stubcoder" name="StubCoder" factoryClass="stubcoder.intellij.StubCoderFactory"
            lastDocumentDisconnectedTimeout="600">
      <description>Needs the stubcoder executable on the PATH.</description>
    </server>
    <languageMapping serverId="stubcoder" language="JAVA" languageId="java"/>
  </extensions>
</idea-plugin>
