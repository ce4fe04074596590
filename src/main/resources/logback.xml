<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>kerf: %level: %msg%n%nopex</pattern>
    </encoder>
  </appender>
  <root level="${kerf.log:-warn}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
