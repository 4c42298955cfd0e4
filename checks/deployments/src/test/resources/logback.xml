<configuration>
  <appender name="out" class="ch.qos.logback.core.ConsoleAppender">
    <encoder>
      <pattern>%logger %thread %method:%line [%X{user}] %msg%n</pattern>
    </encoder>
  </appender>
  <root level="info">
    <appender-ref ref="out"/>
  </root>
</configuration>
